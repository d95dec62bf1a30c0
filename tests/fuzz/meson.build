# Each entry is one libFuzzer program: 'name': files('name.c').
fuzzers += {
}
