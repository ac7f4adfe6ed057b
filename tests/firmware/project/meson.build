# The same for Meson. The cross file leaves the processor to the project.
project('firmware', 'c', default_options: ['b_staticpic=false', 'b_lto=true'])
add_global_arguments('-mcpu=cortex-m0plus', language: 'c')
add_global_link_arguments('-mcpu=cortex-m0plus', language: 'c')

vidarb = dependency('vidarb', default_options: ['max_adapters=4', 'max_objects=4', 'max_devices=8'])
executable('firmware', meson.get_external_property('sources').split(';'), dependencies: vidarb,
  link_args: meson.get_external_property('link_options').split(';'), override_options: ['b_lto=false'])
