AC_PREREQ([2.69])
AC_INIT([Thalweg], [0.1.0], [], [thalweg])
AC_CONFIG_SRCDIR([include/thalweg/thalweg.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([m4])
AC_CONFIG_HEADERS([config.h])
AM_INIT_AUTOMAKE([1.14 foreign subdir-objects -Wall])
AM_SILENT_RULES([yes])

AC_PROG_CC
AM_PROG_AR
LT_INIT
AC_SYS_LARGEFILE
AC_SEARCH_LIBS([sqrt], [m])
AC_SEARCH_LIBS([pthread_create], [pthread])
AC_SEARCH_LIBS([dlopen], [dl])

AC_OPENMP
AS_IF([test "x$ac_cv_prog_c_openmp" = xunsupported],
      [AC_MSG_ERROR([$CC has no OpenMP; use gcc, or install libomp-dev (Debian) or libomp for clang])])

m4_ifndef([PKG_PROG_PKG_CONFIG], [m4_fatal([install pkg-config, then run autoreconf again])])
PKG_PROG_PKG_CONFIG
AS_IF([test -z "$PKG_CONFIG"], [AC_MSG_ERROR([pkg-config is missing; install the package pkg-config])])
TW_REQUIRE([NETCDF], [netcdf], [libnetcdf-dev], [netcdf-devel])
TW_REQUIRE([GSL], [gsl], [libgsl-dev], [gsl-devel])
TW_REQUIRE([INIH], [inih], [libinih-dev], [inih-devel])
TW_REQUIRE([CHECK], [check], [check], [check-devel])
TW_REQUIRE_UDUNITS
TW_FIND_HDF5
TW_FIND_GDAL
TW_FIND_CAIRO
TW_FIND_MPI
TW_FIND_PYTHON
AM_CONDITIONAL([NATIVE], [test "x$cross_compiling" != xyes])
TW_REQUIRE_ICONV

# Without fused multiply-add, all instruction sets give the same bits, and mirrored input gives
# exactly mirrored output.
TW_ADD_FLAGS([PROJECT_CFLAGS], [-std=c11 -ffp-contract=off -Wall -Wextra -Wshadow -Wformat=2 dnl
                                -Wstrict-prototypes -Wmissing-prototypes -Wvla])

# These change no value. They let a loop with roots or choices vectorise.
TW_ADD_FLAGS([PROJECT_CFLAGS], [-fno-math-errno -fno-trapping-math])

# Without these, GCC copies a division into both arms of a choice, and a vector loop pays for both.
TW_ADD_FLAGS([KERNEL_CFLAGS], [-fno-thread-jumps -fno-tree-pre])
AC_ARG_ENABLE([avx], [AS_HELP_STRING([--disable-avx],
                                     [build only the portable kernels, which run more slowly])])
TW_INSTRUCTION_SET([AVX2], [avx2], [-mavx2 -mfma])
TW_INSTRUCTION_SET([AVX512], [avx512vl],
                   [-mavx512f -mavx512dq -mavx512vl -mprefer-vector-width=512])

AC_CONFIG_FILES([Makefile thalweg.pc])
AC_OUTPUT
