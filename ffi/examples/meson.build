project('story', 'c')
executable('story', 'two_monitors.c', dependencies: dependency('vidarb', static: true))
