{
  # Sources and compiler flags are shared with CMakeLists.txt.
  'includes': ['native/sources.json'],
  'target_defaults': {
    'include_dirs': ['native'],
    'cflags_cc!': ['-fno-exceptions', '-std=gnu++17'],
    # -Wno-psabi is safe: vectors wider than the instruction set's never cross a call between files.
    'cflags_cc': ['-std=c++20', '-O3', '-fPIC', '-fvisibility=hidden', '-fvisibility-inlines-hidden', '<@(common_flags)'],
    # Node's own common.gypi overrides any single value that is set above. These are applied after it.
    'target_conditions': [
      ['OS=="mac"', {
        'xcode_settings': {
          'CLANG_CXX_LANGUAGE_STANDARD': 'c++20',
          'CLANG_CXX_LIBRARY': 'libc++',
          'GCC_ENABLE_CPP_EXCEPTIONS': 'YES',
          # Without it we would have our own copies of libc++'s exception types, and fail to catch its.
          'GCC_ENABLE_CPP_RTTI': 'YES',
          'GCC_INLINES_ARE_PRIVATE_EXTERN': 'YES',
          'GCC_SYMBOLS_PRIVATE_EXTERN': 'YES',
          'MACOSX_DEPLOYMENT_TARGET': '11.0',
          'OTHER_CPLUSPLUSFLAGS': ['<@(common_flags)'],
        },
      }],
      ['OS=="win"', {
        # The kernels use GCC's vector extensions, which on Windows only clang-cl has.
        'msbuild_toolset': 'ClangCL',
        'defines!': ['_HAS_EXCEPTIONS=0'],
        'defines': ['NOMINMAX'],
        'msvs_settings': {
          'VCCLCompilerTool': {
            'AdditionalOptions/': [['exclude', '^[-/]std:(?!c\\+\\+20$)']],
            'AdditionalOptions': ['/std:c++20', '/clang:-O3', '/clang:-ffp-contract=off', '/clang:-fno-math-errno'],
            'ExceptionHandling': 1,
            'WholeProgramOptimization': 'false',
          },
          # LLVM's librarian would take this option of Microsoft's for a file's name.
          'VCLibrarianTool': {'AdditionalOptions/': [['exclude', '^/LTCG']]},
          'VCLinkerTool': {'AdditionalOptions/': [['exclude', '^/LTCG']]},
        },
        'configurations': {'Release': {'msvs_settings': {'VCCLCompilerTool': {'RuntimeTypeInfo': 'true'}}}},
      }],
    ],
    'conditions': [
      # GCC would write out each vector loop's remainder in full, which is a sixth of the kernels' size.
      ['OS=="linux"', {'cflags_cc': ['--param=max-completely-peel-times=8', '-falign-jumps=1', '-ffunction-sections']}],
    ],
  },
  'targets': [
    {
      'target_name': 'ndfold',
      'sources': ['<@(binding_sources)', '<@(engine_sources)'],
      'include_dirs': ['<!(node -p "require(\'node-addon-api\').include_dir")'],
      'defines': ['NAPI_VERSION=8', 'NAPI_CPP_EXCEPTIONS', 'NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS'],
      'dependencies': ['baseline'],
      'conditions': [
        ['target_arch=="x64"', {'dependencies': ['avx2', 'avx512']}],
        ['OS=="linux"', {'ldflags': ['-Wl,-z,nodelete', '-Wl,--gc-sections', '-Wl,--as-needed', '-Wl,--version-script=<(module_root_dir)/native/exports.map']}],
      ],
    },
    {
      'target_name': 'baseline',
      'type': 'static_library',
      'sources': ['<@(kernel_sources)'],
      'defines': ['NDFOLD_ISA=baseline'],
      # Few x64 CPUs lack AVX2, so there this set is built for size as much as for speed. Without peeling, a
      # kernel's short arrays of accumulators would stay in memory.
      'conditions': [['target_arch=="x64"', {'cflags_cc': ['-O2', '-ftree-vectorize', '-fpeel-loops']}]],
    },
  ],
  'conditions': [
    ['target_arch=="x64"', {
      'targets': [
        {
          'target_name': 'avx2',
          'type': 'static_library',
          'sources': ['<@(kernel_sources)'],
          'defines': ['NDFOLD_ISA=avx2'],
          'cflags_cc': ['<@(avx2_flags)'],
          'xcode_settings': {'OTHER_CPLUSPLUSFLAGS': ['<@(avx2_flags)']},
          'msvs_settings': {'VCCLCompilerTool': {'AdditionalOptions': ['<@(avx2_flags)']}},
        },
        {
          'target_name': 'avx512',
          'type': 'static_library',
          'sources': ['<@(kernel_sources)'],
          'defines': ['NDFOLD_ISA=avx512'],
          'cflags_cc': ['<@(avx512_flags)'],
          'xcode_settings': {'OTHER_CPLUSPLUSFLAGS': ['<@(avx512_flags)']},
          'msvs_settings': {'VCCLCompilerTool': {'AdditionalOptions': ['/arch:AVX512']}},
        },
      ],
    }],
  ],
}
