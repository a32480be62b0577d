# How interpreters and codecs raise an error in C code that extends or embeds them.
models:
  - { call: [lua_error, luaL_error, luaL_argerror, luaL_typeerror, luaL_typerror], returns: never }
  - { call: [Py_Exit, Py_FatalError], returns: never }
  - { call: [rb_raise, rb_exc_raise, rb_sys_fail, rb_bug, rb_fatal], returns: never }
  - { call: [caml_failwith, caml_invalid_argument, "caml_raise*"], returns: never }
  - { call: [Tcl_Panic, Rf_error, Perl_croak], returns: never }
  - { call: [png_error, png_chunk_error, png_longjmp], returns: never }
