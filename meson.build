# vidarb for Meson, mainly as a subproject. docs/building.md describes the options.
project('vidarb', 'c', version: '1.3.0', license: 'MIT', meson_version: '>= 0.63')
cc = meson.get_compiler('c')

target = get_option('target')
if target.endswith('.json')
  target = meson.global_source_root() / target
endif
settings = ['-DVIDARB_RUST_TARGET=' + target, '-DCROSS=@0@'.format(meson.is_cross_build())]

# A C file with the flags that any here would get. It must come out as machine code.
probe = static_library('vidarb-probe', 'ffi/build/probe.c', build_by_default: false, override_options: ['unity=off'],
  c_args: cc.get_supported_arguments('-w', '-fno-lto', '-fno-whole-program-vtables', '-fno-sanitize=all', '/GL-'))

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

cannot_seal = (cc.get_define('_MSC_VER') + cc.get_define('__APPLE__') != ''
  or target.endswith('-msvc') or target.contains('-apple-'))
seal = get_option('seal').disable_auto_if(cannot_seal).allowed()
if seal
  # A cross file may name these. Otherwise the compiler knows which are its own.
  foreach tool : ['ld', 'nm', 'objcopy']
    own = run_command(cc.cmd_array(), '-print-prog-name=' + tool, check: false).stdout().strip()
    found = find_program(meson.is_cross_build() and own != '' ? [own, tool] : tool, required: false)
    settings += found.found() ? '-D@0@=@1@'.format(tool.to_upper(), found.full_path()) : []
  endforeach
  settings += '-DCC=' + '|'.join(cc.cmd_array() + get_option('c_args'))
endif

# A GNU linker takes from an archive only what is wanted by then, and the hooks may be in an earlier one.
wanted_hooks = []
foreach hook : get_option('lock') and not cannot_seal ? ['lock', 'unlock'] : []
  wanted_hooks += '-Wl,--undefined=@0@vidarb_hook_@1@'.format(cc.symbols_have_underscore_prefix() ? '_' : '', hook)
endforeach

installs = not meson.is_subproject()
product = custom_target('vidarb-cargo',
  input: probe.extract_all_objects(recursive: false),
  output: [seal ? 'vidarb.o' : 'libvidarb.a', 'vidarb.h'],
  command: [
    find_program('cmake', native: true), settings, '-DVIDARB_SEAL=@0@'.format(seal), '-DOUTPUT=@OUTPUT0@',
    '-DHEADER=@OUTPUT1@', '-DWORK=@PRIVATE_DIR@', '-DPROBE=@INPUT@',
    '-DVIDARB_CARGO=' + find_program('cargo', native: true).full_path(), '-P', files('ffi/build/make.cmake'),
  ],
  # Only Cargo knows whether there is anything to do.
  build_always_stale: true,
  install: installs,
  install_dir: [seal ? false : get_option('libdir'), get_option('includedir')],
)
library = seal ? static_library('vidarb', product[0], link_language: 'c', pic: true, install: installs) : product[0]
meson.override_dependency('vidarb', declare_dependency(link_with: library, link_args: wanted_hooks,
  include_directories: 'include', compile_args: definitions))

if installs
  install_subdir('include', install_dir: get_option('includedir'), strip_directory: true, exclude_files: 'vidarb.h')
  install_subdir('docs', install_dir: get_option('datadir') / 'doc/vidarb', strip_directory: true)
  import('pkgconfig').generate(name: 'vidarb', description: 'Who owns the screens',
    libraries: ['-L${libdir}', '-lvidarb', wanted_hooks], extra_cflags: definitions)
endif
