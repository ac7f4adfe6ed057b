# vidarb for Meson, mainly as a subproject. docs/building.md describes the options.
project('vidarb', 'c', version: '1.2.0', license: 'MIT', meson_version: '>= 0.63')
cc = meson.get_compiler('c')

target = get_option('target')
settings = ['-DTARGET_IS_CHOSEN=' + target]
if target == ''
  ladder = '#include "@0@"'.format(meson.current_source_dir() / 'ffi/build/rust_target.h')
  target = cc.get_define('VIDARB_RUST_TARGET', prefix: ladder).replace('"', '').replace(' ', '')
endif
if target == '' and meson.is_cross_build()
  error('vidarb cannot tell which Rust target matches the C compiler. Set its option named target.')
endif

definitions = []
foreach option, default : {'max_adapters': 32, 'max_objects': 32, 'max_devices': 64}
  setting = '-DVIDARB_@0@=@1@'.format(option.to_upper(), get_option(option))
  settings += setting
  definitions += get_option(option) == default ? [] : setting
endforeach
foreach option : ['trace', 'lock']
  if get_option(option)
    settings += '-DVIDARB_@0@=ON'.format(option.to_upper())
    definitions += '-DVIDARB_' + option.to_upper()
  endif
endforeach

seal = get_option('seal').disable_auto_if(target.endswith('-msvc') or target.contains('-apple-')).allowed()
if seal
  # A cross file may name these. Otherwise the compiler knows which are its own.
  foreach tool : ['nm', 'objcopy']
    own = run_command(cc.cmd_array(), '-print-prog-name=' + tool, check: true).stdout().strip()
    found = find_program(meson.is_cross_build() ? [own, tool] : [tool, own])
    settings += '-D@0@=@1@'.format(tool.to_upper(), found.full_path())
  endforeach
  settings += ['-DSEAL=ON', '-DCC=' + '|'.join(cc.cmd_array() + get_option('c_args'))]
endif

installs = not meson.is_subproject()
product = custom_target('vidarb-cargo',
  output: seal ? 'vidarb.o' : 'libvidarb.a',
  command: [
    find_program('cmake', native: true), settings, '-DOUTPUT=@OUTPUT@', '-DWORK=@PRIVATE_DIR@', '-DRUST_TARGET=' + target,
    '-DCARGO=' + find_program('cargo', native: true).full_path(), '-P', files('ffi/build/make.cmake'),
  ],
  # Only Cargo knows whether there is anything to do.
  build_always_stale: true,
  install: installs and not seal,
  install_dir: get_option('libdir'),
)
library = seal ? static_library('vidarb', product, link_language: 'c', pic: true, install: installs) : product
meson.override_dependency('vidarb',
  declare_dependency(link_with: library, include_directories: 'include', compile_args: definitions))

if installs
  install_subdir('include', install_dir: get_option('includedir'), strip_directory: true)
  import('pkgconfig').generate(name: 'vidarb', description: 'Who owns the screens',
    libraries: ['-L${libdir}', '-lvidarb'], extra_cflags: definitions)
endif
