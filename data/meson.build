# SPDX-License-Identifier: MIT

udev_rules_dir = get_option('udev_rules_dir')
if udev_rules_dir == ''
  # udev reads this folder under /usr and /usr/local. Any other prefix keeps the rules to itself.
  udev_rules_dir = 'lib/udev/rules.d'
endif

if host_machine.system() == 'linux' and udev_rules_dir != 'no'
  install_data('60-bioamp.rules', install_dir: udev_rules_dir)
endif
