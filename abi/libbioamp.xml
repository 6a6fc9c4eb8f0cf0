<abi-corpus version='2.1' soname='libbioamp.so.0'>
  <elf-function-symbols>
    <elf-symbol name='bioamp_available' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_cause_name' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_channel_bits' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_channel_count' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_channel_is_signed' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_channel_kind' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_channel_label' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_channel_offset' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_channel_scale' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_channel_set_label' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_channel_stat' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_channel_unit' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_close' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_decoder_feed' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_decoder_finish' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_decoder_open' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_derive' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_device_command' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_device_protocol' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_device_setting' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_dup' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_emulator_close' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_emulator_name' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_emulator_open' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_emulator_option' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_emulator_port' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_emulator_variant' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_emulator_wait' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_event_cause' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_event_channel' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_event_free' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_event_index' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_event_is_estimated' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_event_kind' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_event_kind_name' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_event_new' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_event_stream' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_event_text' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_event_time' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_event_value' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_get' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_is_started' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_kind_name' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_last_error' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_link_abort' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_link_add_setting' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_link_add_stream' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_link_answer' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_link_ask' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_link_can_talk' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_link_emit' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_link_every' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_link_fail' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_link_is_started' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_link_lose' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_link_mark' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_link_notify' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_link_on_demand' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_link_reject' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_link_reply' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_link_restart' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_link_scale' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_link_send' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_link_setting' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_link_tell' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_link_update' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_link_use_side' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_link_value' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_mark' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_mark_at' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_now' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_open' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_options_bytes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_options_free' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_options_get' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_options_is' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_options_new' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_options_number' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_options_set' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_param_argument' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_param_choice' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_param_default' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_param_flags' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_param_key' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_param_maximum' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_param_minimum' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_param_remark' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_param_type' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_param_unit' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_plugin_load' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_poll_fd' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_ports_close' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_ports_count' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_ports_get' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_ports_open' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_ports_probe' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_protocol_count' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_protocol_name' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_protocol_option' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_protocol_register' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_protocol_title' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_publish' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_read' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_read_counts' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_read_event' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_record' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_recording_status' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_recording_stop' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_send' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_set' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_shutdown' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_source_option' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_spelling_add' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_spelling_end' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_start' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_stat' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_stop' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_stream_count' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_stream_filters' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_stream_find' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_stream_name' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_stream_rate' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_stream_rate_at' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_stream_rate_end' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_version' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_wait' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='bioamp_wall_time' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
  </elf-function-symbols>
  <abi-instr address-size='64' path='listing.c' language='LANG_C11'>
    <type-decl name='char' size-in-bits='8' id='a84c031d'/>
    <type-decl name='int' size-in-bits='32' id='95e97e5e'/>
    <typedef-decl name='__int32_t' type-id='95e97e5e' id='33f57a65'/>
    <typedef-decl name='bioamp_ports' type-id='659bacb6' id='895fa1e3'/>
    <typedef-decl name='int32_t' type-id='33f57a65' id='3ff5601b'/>
    <pointer-type-def type-id='895fa1e3' size-in-bits='64' id='482569bc'/>
    <pointer-type-def type-id='482569bc' size-in-bits='64' id='28e53722'/>
    <qualified-type-def type-id='895fa1e3' const='yes' id='43e63ab3'/>
    <pointer-type-def type-id='43e63ab3' size-in-bits='64' id='7c6e3edb'/>
    <qualified-type-def type-id='a84c031d' const='yes' id='9b45d938'/>
    <pointer-type-def type-id='9b45d938' size-in-bits='64' id='80f4b756'/>
    <type-decl name='void' id='48b5725f'/>
    <function-decl name='bioamp_ports_open' mangled-name='bioamp_ports_open' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_ports_open'>
      <parameter type-id='28e53722'/>
      <return type-id='3ff5601b'/>
    </function-decl>
    <function-decl name='bioamp_ports_close' mangled-name='bioamp_ports_close' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_ports_close'>
      <parameter type-id='482569bc'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='bioamp_ports_count' mangled-name='bioamp_ports_count' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_ports_count'>
      <parameter type-id='7c6e3edb'/>
      <return type-id='3ff5601b'/>
    </function-decl>
    <function-decl name='bioamp_ports_get' mangled-name='bioamp_ports_get' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_ports_get'>
      <parameter type-id='7c6e3edb'/>
      <parameter type-id='3ff5601b'/>
      <parameter type-id='3ff5601b'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <class-decl name='bioamp_ports' is-struct='yes' visibility='default' is-declaration-only='yes' id='659bacb6'/>
  </abi-instr>
  <abi-instr address-size='64' path='survey.c' language='LANG_C11'>
    <typedef-decl name='bioamp_options' type-id='5832abb8' id='2c6b8839'/>
    <qualified-type-def type-id='2c6b8839' const='yes' id='8ae2a369'/>
    <pointer-type-def type-id='8ae2a369' size-in-bits='64' id='e5c70279'/>
    <function-decl name='bioamp_ports_probe' mangled-name='bioamp_ports_probe' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_ports_probe'>
      <parameter type-id='482569bc'/>
      <parameter type-id='e5c70279'/>
      <return type-id='3ff5601b'/>
    </function-decl>
    <class-decl name='bioamp_options' is-struct='yes' visibility='default' is-declaration-only='yes' id='5832abb8'/>
  </abi-instr>
  <abi-instr address-size='64' path='list.c' language='LANG_C11'>
    <function-decl name='bioamp_emulator_name' mangled-name='bioamp_emulator_name' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_emulator_name'>
      <parameter type-id='3ff5601b'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='bioamp_emulator_variant' mangled-name='bioamp_emulator_variant' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_emulator_variant'>
      <parameter type-id='80f4b756'/>
      <parameter type-id='3ff5601b'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='bioamp_emulator_option' mangled-name='bioamp_emulator_option' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_emulator_option'>
      <parameter type-id='3ff5601b'/>
      <return type-id='42b2114c'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='server.c' language='LANG_C11'>
    <typedef-decl name='bioamp_emulator' type-id='c51f3ec5' id='fa5444b6'/>
    <pointer-type-def type-id='fa5444b6' size-in-bits='64' id='8299fd15'/>
    <pointer-type-def type-id='8299fd15' size-in-bits='64' id='d769aa2d'/>
    <class-decl name='bioamp_emulator' is-struct='yes' visibility='default' is-declaration-only='yes' id='c51f3ec5'/>
    <function-decl name='bioamp_emulator_open' mangled-name='bioamp_emulator_open' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_emulator_open'>
      <parameter type-id='d769aa2d'/>
      <parameter type-id='80f4b756'/>
      <parameter type-id='e5c70279'/>
      <return type-id='3ff5601b'/>
    </function-decl>
    <function-decl name='bioamp_emulator_port' mangled-name='bioamp_emulator_port' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_emulator_port'>
      <parameter type-id='8299fd15'/>
      <parameter type-id='3ff5601b'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='bioamp_emulator_wait' mangled-name='bioamp_emulator_wait' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_emulator_wait'>
      <parameter type-id='8299fd15'/>
      <parameter type-id='3ff5601b'/>
      <return type-id='3ff5601b'/>
    </function-decl>
    <function-decl name='bioamp_emulator_close' mangled-name='bioamp_emulator_close' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_emulator_close'>
      <parameter type-id='8299fd15'/>
      <return type-id='48b5725f'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='error.c' language='LANG_C11'>
    <function-decl name='bioamp_last_error' mangled-name='bioamp_last_error' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_last_error'>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='bioamp_version' mangled-name='bioamp_version' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_version'>
      <return type-id='80f4b756'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='control.c' language='LANG_C11'>
    <typedef-decl name='bioamp_device' type-id='18161b68' id='cecdd1ef'/>
    <pointer-type-def type-id='cecdd1ef' size-in-bits='64' id='70f7053e'/>
    <pointer-type-def type-id='a84c031d' size-in-bits='64' id='26a90f95'/>
    <function-decl name='bioamp_start' mangled-name='bioamp_start' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_start'>
      <parameter type-id='70f7053e'/>
      <return type-id='3ff5601b'/>
    </function-decl>
    <function-decl name='bioamp_stop' mangled-name='bioamp_stop' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_stop'>
      <parameter type-id='70f7053e'/>
      <return type-id='3ff5601b'/>
    </function-decl>
    <function-decl name='bioamp_get' mangled-name='bioamp_get' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_get'>
      <parameter type-id='70f7053e'/>
      <parameter type-id='80f4b756'/>
      <parameter type-id='26a90f95'/>
      <parameter type-id='3ff5601b'/>
      <return type-id='3ff5601b'/>
    </function-decl>
    <function-decl name='bioamp_set' mangled-name='bioamp_set' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_set'>
      <parameter type-id='70f7053e'/>
      <parameter type-id='80f4b756'/>
      <parameter type-id='80f4b756'/>
      <return type-id='3ff5601b'/>
    </function-decl>
    <function-decl name='bioamp_send' mangled-name='bioamp_send' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_send'>
      <parameter type-id='70f7053e'/>
      <parameter type-id='80f4b756'/>
      <parameter type-id='e5c70279'/>
      <parameter type-id='26a90f95'/>
      <parameter type-id='3ff5601b'/>
      <return type-id='3ff5601b'/>
    </function-decl>
    <class-decl name='bioamp_device' is-struct='yes' visibility='default' is-declaration-only='yes' id='18161b68'/>
  </abi-instr>
  <abi-instr address-size='64' path='decoder.c' language='LANG_C11'>
    <type-decl name='double' size-in-bits='64' id='a0eb0f08'/>
    <typedef-decl name='__uint8_t' type-id='002ac4a6' id='c51d6389'/>
    <typedef-decl name='uint8_t' type-id='c51d6389' id='b96825af'/>
    <type-decl name='unsigned char' size-in-bits='8' id='002ac4a6'/>
    <pointer-type-def type-id='70f7053e' size-in-bits='64' id='e8dcfe7c'/>
    <qualified-type-def type-id='b96825af' const='yes' id='2b61797f'/>
    <pointer-type-def type-id='2b61797f' size-in-bits='64' id='9f7200cf'/>
    <function-decl name='bioamp_decoder_open' mangled-name='bioamp_decoder_open' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_decoder_open'>
      <parameter type-id='e8dcfe7c'/>
      <parameter type-id='e5c70279'/>
      <return type-id='3ff5601b'/>
    </function-decl>
    <function-decl name='bioamp_decoder_feed' mangled-name='bioamp_decoder_feed' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_decoder_feed'>
      <parameter type-id='70f7053e'/>
      <parameter type-id='9f7200cf'/>
      <parameter type-id='3ff5601b'/>
      <parameter type-id='a0eb0f08'/>
      <return type-id='3ff5601b'/>
    </function-decl>
    <function-decl name='bioamp_decoder_finish' mangled-name='bioamp_decoder_finish' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_decoder_finish'>
      <parameter type-id='70f7053e'/>
      <return type-id='3ff5601b'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='derive.c' language='LANG_C11'>
    <function-decl name='bioamp_derive' mangled-name='bioamp_derive' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_derive'>
      <parameter type-id='70f7053e'/>
      <parameter type-id='3ff5601b'/>
      <parameter type-id='80f4b756'/>
      <parameter type-id='e5c70279'/>
      <return type-id='3ff5601b'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='describe.c' language='LANG_C11'>
    <enum-decl name='bioamp_type' id='243d58fd'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='BIOAMP_TYPE_TEXT' value='0'/>
      <enumerator name='BIOAMP_TYPE_INTEGER' value='1'/>
      <enumerator name='BIOAMP_TYPE_NUMBER' value='2'/>
      <enumerator name='BIOAMP_TYPE_CHOICE' value='3'/>
      <enumerator name='BIOAMP_TYPE_HEX' value='4'/>
    </enum-decl>
    <type-decl name='long int' size-in-bits='64' id='95e97e5f'/>
    <class-decl name='bioamp_param' size-in-bits='576' is-struct='yes' visibility='default' id='58c5b517'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='key' type-id='80f4b756' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='type' type-id='243d58fd' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='96'>
        <var-decl name='flags' type-id='3ff5601b' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='128'>
        <var-decl name='choices' type-id='13956559' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='192'>
        <var-decl name='minimum' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='256'>
        <var-decl name='maximum' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='320'>
        <var-decl name='default_value' type-id='80f4b756' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='384'>
        <var-decl name='unit' type-id='80f4b756' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='448'>
        <var-decl name='remark' type-id='80f4b756' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='512'>
        <var-decl name='arguments' type-id='42b2114d' visibility='default'/>
      </data-member>
    </class-decl>
    <typedef-decl name='__int64_t' type-id='95e97e5f' id='0c9942d2'/>
    <typedef-decl name='bioamp_param' type-id='58c5b517' id='1a818fde'/>
    <typedef-decl name='int64_t' type-id='0c9942d2' id='9da381c4'/>
    <type-decl name='unnamed-enum-underlying-type-32' is-anonymous='yes' size-in-bits='32' alignment-in-bits='32' id='9cac1fee'/>
    <qualified-type-def type-id='58c5b517' const='yes' id='f4b8a92e'/>
    <qualified-type-def type-id='1a818fde' const='yes' id='f4b8a92f'/>
    <pointer-type-def type-id='f4b8a92e' size-in-bits='64' id='42b2114d'/>
    <pointer-type-def type-id='f4b8a92f' size-in-bits='64' id='42b2114c'/>
    <qualified-type-def type-id='80f4b756' const='yes' id='b99c00c9'/>
    <pointer-type-def type-id='b99c00c9' size-in-bits='64' id='13956559'/>
    <function-decl name='bioamp_stream_name' mangled-name='bioamp_stream_name' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_stream_name'>
      <parameter type-id='70f7053e'/>
      <parameter type-id='3ff5601b'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='bioamp_stream_filters' mangled-name='bioamp_stream_filters' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_stream_filters'>
      <parameter type-id='70f7053e'/>
      <parameter type-id='3ff5601b'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='bioamp_stream_rate' mangled-name='bioamp_stream_rate' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_stream_rate'>
      <parameter type-id='70f7053e'/>
      <parameter type-id='3ff5601b'/>
      <return type-id='a0eb0f08'/>
    </function-decl>
    <function-decl name='bioamp_stream_rate_at' mangled-name='bioamp_stream_rate_at' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_stream_rate_at'>
      <parameter type-id='70f7053e'/>
      <parameter type-id='3ff5601b'/>
      <parameter type-id='9da381c4'/>
      <return type-id='a0eb0f08'/>
    </function-decl>
    <function-decl name='bioamp_stream_rate_end' mangled-name='bioamp_stream_rate_end' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_stream_rate_end'>
      <parameter type-id='70f7053e'/>
      <parameter type-id='3ff5601b'/>
      <parameter type-id='9da381c4'/>
      <return type-id='9da381c4'/>
    </function-decl>
    <function-decl name='bioamp_channel_count' mangled-name='bioamp_channel_count' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_channel_count'>
      <parameter type-id='70f7053e'/>
      <parameter type-id='3ff5601b'/>
      <return type-id='3ff5601b'/>
    </function-decl>
    <function-decl name='bioamp_channel_label' mangled-name='bioamp_channel_label' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_channel_label'>
      <parameter type-id='70f7053e'/>
      <parameter type-id='3ff5601b'/>
      <parameter type-id='3ff5601b'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='bioamp_channel_set_label' mangled-name='bioamp_channel_set_label' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_channel_set_label'>
      <parameter type-id='70f7053e'/>
      <parameter type-id='3ff5601b'/>
      <parameter type-id='3ff5601b'/>
      <parameter type-id='80f4b756'/>
      <return type-id='3ff5601b'/>
    </function-decl>
    <function-decl name='bioamp_channel_kind' mangled-name='bioamp_channel_kind' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_channel_kind'>
      <parameter type-id='70f7053e'/>
      <parameter type-id='3ff5601b'/>
      <parameter type-id='3ff5601b'/>
      <return type-id='3ff5601b'/>
    </function-decl>
    <function-decl name='bioamp_channel_unit' mangled-name='bioamp_channel_unit' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_channel_unit'>
      <parameter type-id='70f7053e'/>
      <parameter type-id='3ff5601b'/>
      <parameter type-id='3ff5601b'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='bioamp_channel_scale' mangled-name='bioamp_channel_scale' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_channel_scale'>
      <parameter type-id='70f7053e'/>
      <parameter type-id='3ff5601b'/>
      <parameter type-id='3ff5601b'/>
      <return type-id='a0eb0f08'/>
    </function-decl>
    <function-decl name='bioamp_channel_offset' mangled-name='bioamp_channel_offset' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_channel_offset'>
      <parameter type-id='70f7053e'/>
      <parameter type-id='3ff5601b'/>
      <parameter type-id='3ff5601b'/>
      <return type-id='a0eb0f08'/>
    </function-decl>
    <function-decl name='bioamp_channel_bits' mangled-name='bioamp_channel_bits' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_channel_bits'>
      <parameter type-id='70f7053e'/>
      <parameter type-id='3ff5601b'/>
      <parameter type-id='3ff5601b'/>
      <return type-id='3ff5601b'/>
    </function-decl>
    <function-decl name='bioamp_channel_is_signed' mangled-name='bioamp_channel_is_signed' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_channel_is_signed'>
      <parameter type-id='70f7053e'/>
      <parameter type-id='3ff5601b'/>
      <parameter type-id='3ff5601b'/>
      <return type-id='3ff5601b'/>
    </function-decl>
    <function-decl name='bioamp_stream_count' mangled-name='bioamp_stream_count' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_stream_count'>
      <parameter type-id='70f7053e'/>
      <return type-id='3ff5601b'/>
    </function-decl>
    <function-decl name='bioamp_stream_find' mangled-name='bioamp_stream_find' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_stream_find'>
      <parameter type-id='70f7053e'/>
      <parameter type-id='80f4b756'/>
      <return type-id='3ff5601b'/>
    </function-decl>
    <function-decl name='bioamp_is_started' mangled-name='bioamp_is_started' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_is_started'>
      <parameter type-id='70f7053e'/>
      <return type-id='3ff5601b'/>
    </function-decl>
    <function-decl name='bioamp_device_protocol' mangled-name='bioamp_device_protocol' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_device_protocol'>
      <parameter type-id='70f7053e'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='bioamp_device_setting' mangled-name='bioamp_device_setting' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_device_setting'>
      <parameter type-id='70f7053e'/>
      <parameter type-id='3ff5601b'/>
      <return type-id='42b2114c'/>
    </function-decl>
    <function-decl name='bioamp_device_command' mangled-name='bioamp_device_command' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_device_command'>
      <parameter type-id='70f7053e'/>
      <parameter type-id='3ff5601b'/>
      <return type-id='42b2114c'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='device.c' language='LANG_C11'>
    <function-decl name='bioamp_open' mangled-name='bioamp_open' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_open'>
      <parameter type-id='e8dcfe7c'/>
      <parameter type-id='80f4b756'/>
      <parameter type-id='e5c70279'/>
      <return type-id='3ff5601b'/>
    </function-decl>
    <function-decl name='bioamp_dup' mangled-name='bioamp_dup' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_dup'>
      <parameter type-id='e8dcfe7c'/>
      <parameter type-id='70f7053e'/>
      <return type-id='3ff5601b'/>
    </function-decl>
    <function-decl name='bioamp_shutdown' mangled-name='bioamp_shutdown' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_shutdown'>
      <parameter type-id='70f7053e'/>
      <return type-id='3ff5601b'/>
    </function-decl>
    <function-decl name='bioamp_close' mangled-name='bioamp_close' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_close'>
      <parameter type-id='70f7053e'/>
      <return type-id='3ff5601b'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='mark.c' language='LANG_C11'>
    <function-decl name='bioamp_mark' mangled-name='bioamp_mark' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_mark'>
      <parameter type-id='70f7053e'/>
      <parameter type-id='80f4b756'/>
      <return type-id='3ff5601b'/>
    </function-decl>
    <function-decl name='bioamp_mark_at' mangled-name='bioamp_mark_at' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_mark_at'>
      <parameter type-id='70f7053e'/>
      <parameter type-id='80f4b756'/>
      <parameter type-id='a0eb0f08'/>
      <return type-id='3ff5601b'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='quality.c' language='LANG_C11'>
    <function-decl name='bioamp_channel_stat' mangled-name='bioamp_channel_stat' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_channel_stat'>
      <parameter type-id='70f7053e'/>
      <parameter type-id='3ff5601b'/>
      <parameter type-id='3ff5601b'/>
      <parameter type-id='3ff5601b'/>
      <return type-id='a0eb0f08'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='read.c' language='LANG_C11'>
    <typedef-decl name='bioamp_event' type-id='f7746842' id='73233c3b'/>
    <pointer-type-def type-id='73233c3b' size-in-bits='64' id='2289a840'/>
    <pointer-type-def type-id='a0eb0f08' size-in-bits='64' id='7408d286'/>
    <pointer-type-def type-id='9da381c4' size-in-bits='64' id='cb785ebf'/>
    <function-decl name='bioamp_read' mangled-name='bioamp_read' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_read'>
      <parameter type-id='70f7053e'/>
      <parameter type-id='3ff5601b'/>
      <parameter type-id='7408d286'/>
      <parameter type-id='7408d286'/>
      <parameter type-id='cb785ebf'/>
      <parameter type-id='3ff5601b'/>
      <parameter type-id='3ff5601b'/>
      <return type-id='3ff5601b'/>
    </function-decl>
    <function-decl name='bioamp_read_counts' mangled-name='bioamp_read_counts' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_read_counts'>
      <parameter type-id='70f7053e'/>
      <parameter type-id='3ff5601b'/>
      <parameter type-id='cb785ebf'/>
      <parameter type-id='7408d286'/>
      <parameter type-id='cb785ebf'/>
      <parameter type-id='7408d286'/>
      <parameter type-id='7408d286'/>
      <parameter type-id='3ff5601b'/>
      <parameter type-id='3ff5601b'/>
      <return type-id='3ff5601b'/>
    </function-decl>
    <function-decl name='bioamp_available' mangled-name='bioamp_available' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_available'>
      <parameter type-id='70f7053e'/>
      <parameter type-id='3ff5601b'/>
      <return type-id='3ff5601b'/>
    </function-decl>
    <function-decl name='bioamp_read_event' mangled-name='bioamp_read_event' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_read_event'>
      <parameter type-id='70f7053e'/>
      <parameter type-id='2289a840'/>
      <parameter type-id='3ff5601b'/>
      <return type-id='3ff5601b'/>
    </function-decl>
    <function-decl name='bioamp_wait' mangled-name='bioamp_wait' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_wait'>
      <parameter type-id='70f7053e'/>
      <parameter type-id='3ff5601b'/>
      <return type-id='3ff5601b'/>
    </function-decl>
    <function-decl name='bioamp_poll_fd' mangled-name='bioamp_poll_fd' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_poll_fd'>
      <parameter type-id='70f7053e'/>
      <return type-id='3ff5601b'/>
    </function-decl>
    <function-decl name='bioamp_now' mangled-name='bioamp_now' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_now'>
      <return type-id='a0eb0f08'/>
    </function-decl>
    <class-decl name='bioamp_event' is-struct='yes' visibility='default' is-declaration-only='yes' id='f7746842'/>
  </abi-instr>
  <abi-instr address-size='64' path='stat.c' language='LANG_C11'>
    <function-decl name='bioamp_stat' mangled-name='bioamp_stat' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_stat'>
      <parameter type-id='70f7053e'/>
      <parameter type-id='3ff5601b'/>
      <parameter type-id='3ff5601b'/>
      <return type-id='a0eb0f08'/>
    </function-decl>
    <function-decl name='bioamp_wall_time' mangled-name='bioamp_wall_time' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_wall_time'>
      <parameter type-id='70f7053e'/>
      <parameter type-id='a0eb0f08'/>
      <return type-id='a0eb0f08'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='config.c' language='LANG_C11'>
    <function-decl name='bioamp_source_option' mangled-name='bioamp_source_option' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_source_option'>
      <parameter type-id='3ff5601b'/>
      <return type-id='42b2114c'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='plugin.c' language='LANG_C11'>
    <function-decl name='bioamp_plugin_load' mangled-name='bioamp_plugin_load' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_plugin_load'>
      <parameter type-id='80f4b756'/>
      <return type-id='3ff5601b'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='registry.c' language='LANG_C11'>
    <type-decl name='bool' size-in-bits='8' id='c894953d'/>
    <enum-decl name='bioamp_scan' id='5d21c418'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='BIOAMP_SCAN_NOTHING' value='0'/>
      <enumerator name='BIOAMP_SCAN_MORE' value='1'/>
      <enumerator name='BIOAMP_SCAN_DAMAGED' value='2'/>
      <enumerator name='BIOAMP_SCAN_FRAME' value='3'/>
    </enum-decl>
    <class-decl name='bioamp_frame' size-in-bits='160' is-struct='yes' visibility='default' id='e18e4e47'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='size' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='32'>
        <var-decl name='kind' type-id='149c6638' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='48'>
        <var-decl name='evidence' type-id='b96825af' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='56'>
        <var-decl name='sealed' type-id='c894953d' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='counter' type-id='3ff5601b' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='96'>
        <var-decl name='next' type-id='3ff5601b' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='128'>
        <var-decl name='count' type-id='8f92235e' visibility='default'/>
      </data-member>
    </class-decl>
    <class-decl name='bioamp_protocol' size-in-bits='1920' is-struct='yes' visibility='default' id='57f68b2e'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='size' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='32'>
        <var-decl name='version' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='name' type-id='80f4b756' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='128'>
        <var-decl name='title' type-id='80f4b756' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='192'>
        <var-decl name='bauds' type-id='1f526493' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='256'>
        <var-decl name='usb_ids' type-id='13956559' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='320'>
        <var-decl name='query' type-id='eaa32e2f' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='384'>
        <var-decl name='query_size' type-id='b59d7dce' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='448'>
        <var-decl name='query_ms' type-id='3ff5601b' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='512'>
        <var-decl name='side_option' type-id='80f4b756' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='576'>
        <var-decl name='side_baud' type-id='3ff5601b' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='640'>
        <var-decl name='options' type-id='42b2114d' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='704'>
        <var-decl name='settings' type-id='42b2114d' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='768'>
        <var-decl name='commands' type-id='42b2114d' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='832'>
        <var-decl name='state_size' type-id='b59d7dce' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='896'>
        <var-decl name='setup' type-id='cad50f62' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='960'>
        <var-decl name='scan' type-id='505dea77' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1024'>
        <var-decl name='scan_run' type-id='3fc62df4' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1088'>
        <var-decl name='decode' type-id='6e665684' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1152'>
        <var-decl name='finish' type-id='be1f82a1' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1216'>
        <var-decl name='side' type-id='b90678a5' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1280'>
        <var-decl name='sent' type-id='b90678a5' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1344'>
        <var-decl name='told' type-id='bca32357' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1408'>
        <var-decl name='timer' type-id='be1f82a1' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1472'>
        <var-decl name='open' type-id='f5ad7eda' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1536'>
        <var-decl name='start' type-id='f5ad7eda' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1600'>
        <var-decl name='stop' type-id='f5ad7eda' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1664'>
        <var-decl name='get' type-id='24875131' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1728'>
        <var-decl name='set' type-id='2fda3e90' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1792'>
        <var-decl name='command' type-id='e5507c5f' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='1856'>
        <var-decl name='pair' type-id='2db02317' visibility='default'/>
      </data-member>
    </class-decl>
    <typedef-decl name='__uint16_t' type-id='f0981eeb' id='253c2d2a'/>
    <typedef-decl name='__uint32_t' type-id='f0981eec' id='62f1140c'/>
    <typedef-decl name='bioamp_link' type-id='ae5630ce' id='55f845b5'/>
    <typedef-decl name='size_t' type-id='f0981eed' id='b59d7dce'/>
    <typedef-decl name='uint16_t' type-id='253c2d2a' id='149c6638'/>
    <typedef-decl name='uint32_t' type-id='62f1140c' id='8f92235e'/>
    <type-decl name='unsigned int' size-in-bits='32' id='f0981eec'/>
    <type-decl name='unsigned long int' size-in-bits='64' id='f0981eed'/>
    <type-decl name='unsigned short int' size-in-bits='16' id='f0981eeb'/>
    <pointer-type-def type-id='e18e4e47' size-in-bits='64' id='17bdf8ff'/>
    <pointer-type-def type-id='55f845b5' size-in-bits='64' id='cde596b4'/>
    <pointer-type-def type-id='7820a2bb' size-in-bits='64' id='2db02317'/>
    <qualified-type-def type-id='e18e4e47' const='yes' id='b58884e2'/>
    <pointer-type-def type-id='b58884e2' size-in-bits='64' id='8de906d8'/>
    <qualified-type-def type-id='57f68b2e' const='yes' id='ac0b1a19'/>
    <pointer-type-def type-id='ac0b1a19' size-in-bits='64' id='087a3e49'/>
    <qualified-type-def type-id='3ff5601b' const='yes' id='922df12b'/>
    <pointer-type-def type-id='922df12b' size-in-bits='64' id='1f526493'/>
    <pointer-type-def type-id='3ee93a43' size-in-bits='64' id='505dea77'/>
    <pointer-type-def type-id='07ea3d88' size-in-bits='64' id='f5ad7eda'/>
    <pointer-type-def type-id='6a07ccf0' size-in-bits='64' id='cad50f62'/>
    <pointer-type-def type-id='b9107ded' size-in-bits='64' id='24875131'/>
    <pointer-type-def type-id='9f68cf5b' size-in-bits='64' id='e5507c5f'/>
    <pointer-type-def type-id='f5e8d35e' size-in-bits='64' id='2fda3e90'/>
    <pointer-type-def type-id='4923855a' size-in-bits='64' id='3fc62df4'/>
    <pointer-type-def type-id='ab09e7a5' size-in-bits='64' id='be1f82a1'/>
    <pointer-type-def type-id='7ce3ff3a' size-in-bits='64' id='6e665684'/>
    <pointer-type-def type-id='8b3e1fe1' size-in-bits='64' id='b90678a5'/>
    <pointer-type-def type-id='eb41bc3b' size-in-bits='64' id='bca32357'/>
    <pointer-type-def type-id='48b5725f' size-in-bits='64' id='eaa32e2f'/>
    <class-decl name='bioamp_link' is-struct='yes' visibility='default' is-declaration-only='yes' id='ae5630ce'/>
    <class-decl name='bioamp_options' is-struct='yes' visibility='default' is-declaration-only='yes' id='5832abb9'/>
    <function-decl name='bioamp_protocol_register' mangled-name='bioamp_protocol_register' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_protocol_register'>
      <parameter type-id='087a3e49'/>
      <return type-id='3ff5601b'/>
    </function-decl>
    <function-decl name='bioamp_protocol_count' mangled-name='bioamp_protocol_count' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_protocol_count'>
      <return type-id='3ff5601b'/>
    </function-decl>
    <function-decl name='bioamp_protocol_name' mangled-name='bioamp_protocol_name' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_protocol_name'>
      <parameter type-id='3ff5601b'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='bioamp_protocol_title' mangled-name='bioamp_protocol_title' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_protocol_title'>
      <parameter type-id='3ff5601b'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='bioamp_protocol_option' mangled-name='bioamp_protocol_option' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_protocol_option'>
      <parameter type-id='3ff5601b'/>
      <parameter type-id='3ff5601b'/>
      <return type-id='42b2114c'/>
    </function-decl>
    <function-type size-in-bits='64' id='7820a2bb'>
      <parameter type-id='cde596b4'/>
      <parameter type-id='eaa32e2f'/>
      <parameter type-id='c894953d'/>
      <return type-id='c894953d'/>
    </function-type>
    <function-type size-in-bits='64' id='3ee93a43'>
      <parameter type-id='eaa32e2f'/>
      <parameter type-id='9f7200cf'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='17bdf8ff'/>
      <return type-id='5d21c418'/>
    </function-type>
    <function-type size-in-bits='64' id='07ea3d88'>
      <parameter type-id='cde596b4'/>
      <parameter type-id='eaa32e2f'/>
      <return type-id='3ff5601b'/>
    </function-type>
    <function-type size-in-bits='64' id='6a07ccf0'>
      <parameter type-id='cde596b4'/>
      <parameter type-id='eaa32e2f'/>
      <parameter type-id='e5c70279'/>
      <return type-id='3ff5601b'/>
    </function-type>
    <function-type size-in-bits='64' id='b9107ded'>
      <parameter type-id='cde596b4'/>
      <parameter type-id='eaa32e2f'/>
      <parameter type-id='80f4b756'/>
      <return type-id='3ff5601b'/>
    </function-type>
    <function-type size-in-bits='64' id='9f68cf5b'>
      <parameter type-id='cde596b4'/>
      <parameter type-id='eaa32e2f'/>
      <parameter type-id='80f4b756'/>
      <parameter type-id='e5c70279'/>
      <return type-id='3ff5601b'/>
    </function-type>
    <function-type size-in-bits='64' id='f5e8d35e'>
      <parameter type-id='cde596b4'/>
      <parameter type-id='eaa32e2f'/>
      <parameter type-id='80f4b756'/>
      <parameter type-id='80f4b756'/>
      <return type-id='3ff5601b'/>
    </function-type>
    <function-type size-in-bits='64' id='4923855a'>
      <parameter type-id='eaa32e2f'/>
      <parameter type-id='9f7200cf'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='8f92235e'/>
      <return type-id='8f92235e'/>
    </function-type>
    <function-type size-in-bits='64' id='ab09e7a5'>
      <parameter type-id='cde596b4'/>
      <parameter type-id='eaa32e2f'/>
      <return type-id='48b5725f'/>
    </function-type>
    <function-type size-in-bits='64' id='7ce3ff3a'>
      <parameter type-id='cde596b4'/>
      <parameter type-id='eaa32e2f'/>
      <parameter type-id='9f7200cf'/>
      <parameter type-id='8de906d8'/>
      <return type-id='48b5725f'/>
    </function-type>
    <function-type size-in-bits='64' id='8b3e1fe1'>
      <parameter type-id='cde596b4'/>
      <parameter type-id='eaa32e2f'/>
      <parameter type-id='9f7200cf'/>
      <parameter type-id='b59d7dce'/>
      <return type-id='48b5725f'/>
    </function-type>
    <function-type size-in-bits='64' id='eb41bc3b'>
      <parameter type-id='cde596b4'/>
      <parameter type-id='eaa32e2f'/>
      <parameter type-id='3ff5601b'/>
      <parameter type-id='3ff5601b'/>
      <return type-id='48b5725f'/>
    </function-type>
  </abi-instr>
  <abi-instr address-size='64' path='services.c' language='LANG_C11'>
    <enum-decl name='bioamp_event_code' id='53345345'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='BIOAMP_EVENT_GAP' value='0'/>
      <enumerator name='BIOAMP_EVENT_MARK' value='1'/>
      <enumerator name='BIOAMP_EVENT_EDGE' value='2'/>
      <enumerator name='BIOAMP_EVENT_SETTING' value='3'/>
      <enumerator name='BIOAMP_EVENT_MESSAGE' value='4'/>
      <enumerator name='BIOAMP_EVENT_WARNING' value='5'/>
      <enumerator name='BIOAMP_EVENT_ERROR' value='6'/>
      <enumerator name='BIOAMP_EVENT_STALL' value='7'/>
      <enumerator name='BIOAMP_EVENT_DISCONNECT' value='8'/>
      <enumerator name='BIOAMP_EVENT_RECONNECT' value='9'/>
      <enumerator name='BIOAMP_EVENT_RESTART' value='10'/>
    </enum-decl>
    <enum-decl name='bioamp_kind' id='afd5ff53'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='BIOAMP_KIND_OTHER' value='0'/>
      <enumerator name='BIOAMP_KIND_EEG' value='1'/>
      <enumerator name='BIOAMP_KIND_AUX' value='2'/>
      <enumerator name='BIOAMP_KIND_DIGITAL' value='3'/>
      <enumerator name='BIOAMP_KIND_IMPEDANCE' value='4'/>
      <enumerator name='BIOAMP_KIND_DC' value='5'/>
      <enumerator name='BIOAMP_KIND_ACCEL' value='6'/>
    </enum-decl>
    <enum-decl name='bioamp_status' id='8683685f'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='BIOAMP_OK' value='0'/>
      <enumerator name='BIOAMP_END' value='-1'/>
      <enumerator name='BIOAMP_ERR_ARGUMENT' value='-2'/>
      <enumerator name='BIOAMP_ERR_STATE' value='-3'/>
      <enumerator name='BIOAMP_ERR_SOURCE' value='-4'/>
      <enumerator name='BIOAMP_ERR_PROTOCOL' value='-5'/>
      <enumerator name='BIOAMP_ERR_TIMEOUT' value='-6'/>
      <enumerator name='BIOAMP_ERR_REFUSED' value='-7'/>
      <enumerator name='BIOAMP_ERR_DISCONNECTED' value='-8'/>
      <enumerator name='BIOAMP_ERR_OUTPUT' value='-9'/>
      <enumerator name='BIOAMP_ERR_RESOURCE' value='-10'/>
    </enum-decl>
    <class-decl name='bioamp_stream_info' size-in-bits='768' is-struct='yes' visibility='default' id='93e75a9f'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='name' type-id='80f4b756' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='rate' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='128'>
        <var-decl name='channels' type-id='3ff5601b' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='192'>
        <var-decl name='labels' type-id='13956559' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='256'>
        <var-decl name='kind' type-id='afd5ff53' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='320'>
        <var-decl name='unit' type-id='80f4b756' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='384'>
        <var-decl name='scale' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='448'>
        <var-decl name='offset' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='512'>
        <var-decl name='bits' type-id='3ff5601b' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='544'>
        <var-decl name='is_signed' type-id='c894953d' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='576'>
        <var-decl name='counter_bits' type-id='3ff5601b' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='640'>
        <var-decl name='counter_step' type-id='a0eb0f08' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='704'>
        <var-decl name='sparse' type-id='c894953d' visibility='default'/>
      </data-member>
    </class-decl>
    <qualified-type-def type-id='55f845b5' const='yes' id='429651a5'/>
    <pointer-type-def type-id='429651a5' size-in-bits='64' id='61a2641d'/>
    <qualified-type-def type-id='93e75a9f' const='yes' id='5ef6f59a'/>
    <pointer-type-def type-id='5ef6f59a' size-in-bits='64' id='2ec4c410'/>
    <qualified-type-def type-id='9da381c4' const='yes' id='f07b7694'/>
    <pointer-type-def type-id='f07b7694' size-in-bits='64' id='505bed1a'/>
    <type-decl name='variadic parameter type' id='2c1145c5'/>
    <function-decl name='bioamp_link_reject' mangled-name='bioamp_link_reject' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_link_reject'>
      <parameter type-id='cde596b4'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='bioamp_link_add_stream' mangled-name='bioamp_link_add_stream' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_link_add_stream'>
      <parameter type-id='cde596b4'/>
      <parameter type-id='2ec4c410'/>
      <return type-id='3ff5601b'/>
    </function-decl>
    <function-decl name='bioamp_link_emit' mangled-name='bioamp_link_emit' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_link_emit'>
      <parameter type-id='cde596b4'/>
      <parameter type-id='3ff5601b'/>
      <parameter type-id='9da381c4'/>
      <parameter type-id='505bed1a'/>
      <parameter type-id='3ff5601b'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='bioamp_link_mark' mangled-name='bioamp_link_mark' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_link_mark'>
      <parameter type-id='cde596b4'/>
      <parameter type-id='3ff5601b'/>
      <parameter type-id='80f4b756'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='bioamp_link_scale' mangled-name='bioamp_link_scale' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_link_scale'>
      <parameter type-id='cde596b4'/>
      <parameter type-id='3ff5601b'/>
      <parameter type-id='3ff5601b'/>
      <parameter type-id='a0eb0f08'/>
      <parameter type-id='a0eb0f08'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='bioamp_link_lose' mangled-name='bioamp_link_lose' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_link_lose'>
      <parameter type-id='cde596b4'/>
      <parameter type-id='3ff5601b'/>
      <parameter type-id='3ff5601b'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='bioamp_link_restart' mangled-name='bioamp_link_restart' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_link_restart'>
      <parameter type-id='cde596b4'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='bioamp_link_on_demand' mangled-name='bioamp_link_on_demand' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_link_on_demand'>
      <parameter type-id='cde596b4'/>
      <parameter type-id='c894953d'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='bioamp_link_notify' mangled-name='bioamp_link_notify' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_link_notify'>
      <parameter type-id='cde596b4'/>
      <parameter type-id='53345345'/>
      <parameter type-id='80f4b756'/>
      <parameter is-variadic='yes'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='bioamp_link_abort' mangled-name='bioamp_link_abort' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_link_abort'>
      <parameter type-id='cde596b4'/>
      <parameter type-id='80f4b756'/>
      <parameter is-variadic='yes'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='bioamp_link_add_setting' mangled-name='bioamp_link_add_setting' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_link_add_setting'>
      <parameter type-id='cde596b4'/>
      <parameter type-id='42b2114d'/>
      <return type-id='3ff5601b'/>
    </function-decl>
    <function-decl name='bioamp_link_setting' mangled-name='bioamp_link_setting' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_link_setting'>
      <parameter type-id='cde596b4'/>
      <parameter type-id='80f4b756'/>
      <return type-id='42b2114d'/>
    </function-decl>
    <function-decl name='bioamp_link_update' mangled-name='bioamp_link_update' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_link_update'>
      <parameter type-id='cde596b4'/>
      <parameter type-id='80f4b756'/>
      <parameter type-id='80f4b756'/>
      <parameter is-variadic='yes'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='bioamp_link_value' mangled-name='bioamp_link_value' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_link_value'>
      <parameter type-id='cde596b4'/>
      <parameter type-id='80f4b756'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='bioamp_link_send' mangled-name='bioamp_link_send' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_link_send'>
      <parameter type-id='cde596b4'/>
      <parameter type-id='eaa32e2f'/>
      <parameter type-id='b59d7dce'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='bioamp_link_use_side' mangled-name='bioamp_link_use_side' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_link_use_side'>
      <parameter type-id='cde596b4'/>
      <parameter type-id='c894953d'/>
      <return type-id='c894953d'/>
    </function-decl>
    <function-decl name='bioamp_link_ask' mangled-name='bioamp_link_ask' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_link_ask'>
      <parameter type-id='cde596b4'/>
      <parameter type-id='80f4b756'/>
      <parameter type-id='eaa32e2f'/>
      <parameter type-id='b59d7dce'/>
      <parameter type-id='3ff5601b'/>
      <return type-id='3ff5601b'/>
    </function-decl>
    <function-decl name='bioamp_link_answer' mangled-name='bioamp_link_answer' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_link_answer'>
      <parameter type-id='cde596b4'/>
      <return type-id='c894953d'/>
    </function-decl>
    <function-decl name='bioamp_link_tell' mangled-name='bioamp_link_tell' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_link_tell'>
      <parameter type-id='cde596b4'/>
      <parameter type-id='3ff5601b'/>
      <parameter type-id='3ff5601b'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='bioamp_link_reply' mangled-name='bioamp_link_reply' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_link_reply'>
      <parameter type-id='cde596b4'/>
      <parameter type-id='80f4b756'/>
      <parameter is-variadic='yes'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='bioamp_link_fail' mangled-name='bioamp_link_fail' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_link_fail'>
      <parameter type-id='cde596b4'/>
      <parameter type-id='8683685f'/>
      <parameter type-id='80f4b756'/>
      <parameter is-variadic='yes'/>
      <return type-id='3ff5601b'/>
    </function-decl>
    <function-decl name='bioamp_link_can_talk' mangled-name='bioamp_link_can_talk' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_link_can_talk'>
      <parameter type-id='61a2641d'/>
      <return type-id='c894953d'/>
    </function-decl>
    <function-decl name='bioamp_link_is_started' mangled-name='bioamp_link_is_started' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_link_is_started'>
      <parameter type-id='61a2641d'/>
      <return type-id='c894953d'/>
    </function-decl>
    <function-decl name='bioamp_link_every' mangled-name='bioamp_link_every' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_link_every'>
      <parameter type-id='cde596b4'/>
      <parameter type-id='a0eb0f08'/>
      <return type-id='48b5725f'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='spelling.c' language='LANG_C11'>
    <array-type-def dimensions='1' type-id='a84c031d' size-in-bits='2048' id='d1617432'>
      <subrange length='256' type-id='f0981eed' id='36e5b9fa'/>
    </array-type-def>
    <class-decl name='bioamp_spelling' size-in-bits='4224' is-struct='yes' visibility='default' id='891823a8'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='intact' type-id='c894953d' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='length' type-id='b59d7dce' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='128'>
        <var-decl name='text' type-id='d1617432' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='2176'>
        <var-decl name='previous' type-id='d1617432' visibility='default'/>
      </data-member>
    </class-decl>
    <pointer-type-def type-id='891823a8' size-in-bits='64' id='6469fb2e'/>
    <class-decl name='bioamp_link' is-struct='yes' visibility='default' is-declaration-only='yes' id='ae5630cf'/>
    <function-decl name='bioamp_spelling_add' mangled-name='bioamp_spelling_add' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_spelling_add'>
      <parameter type-id='6469fb2e'/>
      <parameter type-id='b96825af'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='bioamp_spelling_end' mangled-name='bioamp_spelling_end' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_spelling_end'>
      <parameter type-id='6469fb2e'/>
      <parameter type-id='cde596b4'/>
      <parameter type-id='80f4b756'/>
      <return type-id='c894953d'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='options.c' language='LANG_C11'>
    <pointer-type-def type-id='2c6b8839' size-in-bits='64' id='8bb0e3ee'/>
    <pointer-type-def type-id='b96825af' size-in-bits='64' id='ae3e8ca6'/>
    <function-decl name='bioamp_options_new' mangled-name='bioamp_options_new' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_options_new'>
      <return type-id='8bb0e3ee'/>
    </function-decl>
    <function-decl name='bioamp_options_free' mangled-name='bioamp_options_free' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_options_free'>
      <parameter type-id='8bb0e3ee'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='bioamp_options_set' mangled-name='bioamp_options_set' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_options_set'>
      <parameter type-id='8bb0e3ee'/>
      <parameter type-id='80f4b756'/>
      <parameter type-id='80f4b756'/>
      <return type-id='3ff5601b'/>
    </function-decl>
    <function-decl name='bioamp_options_get' mangled-name='bioamp_options_get' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_options_get'>
      <parameter type-id='e5c70279'/>
      <parameter type-id='80f4b756'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='bioamp_options_number' mangled-name='bioamp_options_number' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_options_number'>
      <parameter type-id='e5c70279'/>
      <parameter type-id='80f4b756'/>
      <parameter type-id='a0eb0f08'/>
      <return type-id='a0eb0f08'/>
    </function-decl>
    <function-decl name='bioamp_options_is' mangled-name='bioamp_options_is' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_options_is'>
      <parameter type-id='e5c70279'/>
      <parameter type-id='80f4b756'/>
      <parameter type-id='80f4b756'/>
      <return type-id='c894953d'/>
    </function-decl>
    <function-decl name='bioamp_options_bytes' mangled-name='bioamp_options_bytes' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_options_bytes'>
      <parameter type-id='e5c70279'/>
      <parameter type-id='80f4b756'/>
      <parameter type-id='ae3e8ca6'/>
      <parameter type-id='b59d7dce'/>
      <return type-id='b59d7dce'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='param.c' language='LANG_C11'>
    <function-decl name='bioamp_param_key' mangled-name='bioamp_param_key' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_param_key'>
      <parameter type-id='42b2114c'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='bioamp_param_type' mangled-name='bioamp_param_type' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_param_type'>
      <parameter type-id='42b2114c'/>
      <return type-id='3ff5601b'/>
    </function-decl>
    <function-decl name='bioamp_param_flags' mangled-name='bioamp_param_flags' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_param_flags'>
      <parameter type-id='42b2114c'/>
      <return type-id='3ff5601b'/>
    </function-decl>
    <function-decl name='bioamp_param_choice' mangled-name='bioamp_param_choice' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_param_choice'>
      <parameter type-id='42b2114c'/>
      <parameter type-id='3ff5601b'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='bioamp_param_minimum' mangled-name='bioamp_param_minimum' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_param_minimum'>
      <parameter type-id='42b2114c'/>
      <return type-id='a0eb0f08'/>
    </function-decl>
    <function-decl name='bioamp_param_maximum' mangled-name='bioamp_param_maximum' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_param_maximum'>
      <parameter type-id='42b2114c'/>
      <return type-id='a0eb0f08'/>
    </function-decl>
    <function-decl name='bioamp_param_default' mangled-name='bioamp_param_default' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_param_default'>
      <parameter type-id='42b2114c'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='bioamp_param_unit' mangled-name='bioamp_param_unit' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_param_unit'>
      <parameter type-id='42b2114c'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='bioamp_param_remark' mangled-name='bioamp_param_remark' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_param_remark'>
      <parameter type-id='42b2114c'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='bioamp_param_argument' mangled-name='bioamp_param_argument' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_param_argument'>
      <parameter type-id='42b2114c'/>
      <parameter type-id='3ff5601b'/>
      <return type-id='42b2114c'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='calls.c' language='LANG_C11'>
    <function-decl name='bioamp_record' mangled-name='bioamp_record' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_record'>
      <parameter type-id='70f7053e'/>
      <parameter type-id='80f4b756'/>
      <parameter type-id='e5c70279'/>
      <return type-id='3ff5601b'/>
    </function-decl>
    <function-decl name='bioamp_publish' mangled-name='bioamp_publish' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_publish'>
      <parameter type-id='70f7053e'/>
      <parameter type-id='e5c70279'/>
      <return type-id='3ff5601b'/>
    </function-decl>
    <function-decl name='bioamp_recording_status' mangled-name='bioamp_recording_status' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_recording_status'>
      <parameter type-id='70f7053e'/>
      <parameter type-id='3ff5601b'/>
      <return type-id='3ff5601b'/>
    </function-decl>
    <function-decl name='bioamp_recording_stop' mangled-name='bioamp_recording_stop' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_recording_stop'>
      <parameter type-id='70f7053e'/>
      <parameter type-id='3ff5601b'/>
      <return type-id='3ff5601b'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='event.c' language='LANG_C11'>
    <qualified-type-def type-id='73233c3b' const='yes' id='a540660b'/>
    <pointer-type-def type-id='a540660b' size-in-bits='64' id='4560c5f3'/>
    <function-decl name='bioamp_event_new' mangled-name='bioamp_event_new' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_event_new'>
      <return type-id='2289a840'/>
    </function-decl>
    <function-decl name='bioamp_event_free' mangled-name='bioamp_event_free' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_event_free'>
      <parameter type-id='2289a840'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='bioamp_event_kind' mangled-name='bioamp_event_kind' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_event_kind'>
      <parameter type-id='4560c5f3'/>
      <return type-id='3ff5601b'/>
    </function-decl>
    <function-decl name='bioamp_event_stream' mangled-name='bioamp_event_stream' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_event_stream'>
      <parameter type-id='4560c5f3'/>
      <return type-id='3ff5601b'/>
    </function-decl>
    <function-decl name='bioamp_event_channel' mangled-name='bioamp_event_channel' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_event_channel'>
      <parameter type-id='4560c5f3'/>
      <return type-id='3ff5601b'/>
    </function-decl>
    <function-decl name='bioamp_event_index' mangled-name='bioamp_event_index' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_event_index'>
      <parameter type-id='4560c5f3'/>
      <return type-id='9da381c4'/>
    </function-decl>
    <function-decl name='bioamp_event_time' mangled-name='bioamp_event_time' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_event_time'>
      <parameter type-id='4560c5f3'/>
      <return type-id='a0eb0f08'/>
    </function-decl>
    <function-decl name='bioamp_event_value' mangled-name='bioamp_event_value' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_event_value'>
      <parameter type-id='4560c5f3'/>
      <return type-id='9da381c4'/>
    </function-decl>
    <function-decl name='bioamp_event_cause' mangled-name='bioamp_event_cause' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_event_cause'>
      <parameter type-id='4560c5f3'/>
      <return type-id='3ff5601b'/>
    </function-decl>
    <function-decl name='bioamp_event_is_estimated' mangled-name='bioamp_event_is_estimated' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_event_is_estimated'>
      <parameter type-id='4560c5f3'/>
      <return type-id='3ff5601b'/>
    </function-decl>
    <function-decl name='bioamp_event_text' mangled-name='bioamp_event_text' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_event_text'>
      <parameter type-id='4560c5f3'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='bioamp_event_kind_name' mangled-name='bioamp_event_kind_name' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_event_kind_name'>
      <parameter type-id='3ff5601b'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='bioamp_cause_name' mangled-name='bioamp_cause_name' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_cause_name'>
      <parameter type-id='3ff5601b'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='bioamp_kind_name' mangled-name='bioamp_kind_name' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='bioamp_kind_name'>
      <parameter type-id='3ff5601b'/>
      <return type-id='80f4b756'/>
    </function-decl>
  </abi-instr>
</abi-corpus>
