# TW_MISSING(LIBRARY, DEBIAN-PACKAGE, FEDORA-PACKAGE)
AC_DEFUN([TW_MISSING],
[AC_MSG_ERROR([the library $1 is missing; install $2 (Debian, Ubuntu) or $3 (Fedora)])])

# TW_REQUIRE(PREFIX, MODULE, DEBIAN-PACKAGE, FEDORA-PACKAGE)
# Sets PREFIX_CFLAGS and PREFIX_LIBS, or stops and names the package.
AC_DEFUN([TW_REQUIRE], [PKG_CHECK_MODULES([$1], [$2], [], [TW_MISSING([$2], [$3], [$4])])])

# Only some systems give UDUNITS-2 a pkg-config file.
AC_DEFUN([TW_REQUIRE_UDUNITS],
[PKG_CHECK_MODULES([UDUNITS], [udunits], [],
  [AC_CHECK_LIB([udunits2], [ut_read_xml], [UDUNITS_LIBS=-ludunits2],
                [TW_MISSING([udunits2], [libudunits2-dev], [udunits2-devel])])
   AS_IF([test -d /usr/include/udunits2], [UDUNITS_CFLAGS=-I/usr/include/udunits2])])])

# GNU libiconv's header renames the functions, so the C library's do not serve it. Conda puts that
# header beside NetCDF's, so the test takes the flags of the build.
AC_DEFUN([TW_REQUIRE_ICONV],
[AC_MSG_CHECKING([for the library that goes with iconv.h])
tw_saved_cppflags=$CPPFLAGS
tw_saved_libs=$LIBS
CPPFLAGS="$NETCDF_CFLAGS $GSL_CFLAGS $INIH_CFLAGS $UDUNITS_CFLAGS $GDAL_CFLAGS $CAIRO_CFLAGS $MPI_CFLAGS $CPPFLAGS"
tw_iconv=
for tw_library in '' -liconv; do
  LIBS="$NETCDF_LIBS $GSL_LIBS $INIH_LIBS $UDUNITS_LIBS $CAIRO_LIBS $tw_library $tw_saved_libs"
  AC_LINK_IFELSE([AC_LANG_PROGRAM([[#include <iconv.h>]], [[return iconv_close(iconv_open("", ""));]])],
                 [tw_iconv=${tw_library:-none needed}; break])
done
CPPFLAGS=$tw_saved_cppflags
LIBS="$tw_library $tw_saved_libs"
AC_MSG_RESULT([${tw_iconv:-not found}])
AS_IF([test -z "$tw_iconv"],
      [AC_MSG_ERROR([iconv cannot be linked; install libiconv, or name its directory in LDFLAGS])])])

# TW_IF_COMPILES(FLAGS, STATEMENT, THEN, ELSE)
AC_DEFUN([TW_IF_COMPILES],
[AC_MSG_CHECKING([whether $CC accepts $1])
tw_saved_cflags=$CFLAGS
CFLAGS="-Werror $1"
AC_LINK_IFELSE([AC_LANG_SOURCE([[int main(void) { $2; }]])], [tw_compiles=yes], [tw_compiles=no])
CFLAGS=$tw_saved_cflags
AC_MSG_RESULT([$tw_compiles])
AS_IF([test $tw_compiles = yes], [$3], [$4])])

# TW_ADD_FLAGS(VARIABLE, FLAGS)
# Appends those of the flags that the compiler knows.
AC_DEFUN([TW_ADD_FLAGS],
[for tw_flag in $2; do
  TW_IF_COMPILES([$tw_flag], [return 0], [$1="[$]$1 $tw_flag"])
done
AC_SUBST([$1])])

# TW_INSTRUCTION_SET(NAME, CPU-FEATURE, FLAGS)
# Builds the kernels once more with FLAGS, if the compiler can, and can detect the feature.
AC_DEFUN([TW_INSTRUCTION_SET],
[AS_IF([test "x$enable_avx" != xno],
  [TW_IF_COMPILES([$3], [return !__builtin_cpu_supports("$2")],
    [$1_CFLAGS="$3"
     AC_DEFINE([HAVE_$1_KERNELS], [1], [Define if the kernels are also built for $1.])])])
AC_SUBST([$1_CFLAGS])
AM_CONDITIONAL([$1], [test -n "[$]$1_CFLAGS"])])

# GDAL is loaded at run time, so the build needs its headers and the name of its library.
AC_DEFUN([TW_FIND_GDAL],
[AC_ARG_WITH([gdal], [AS_HELP_STRING([--without-gdal], [read no GIS format but NetCDF])], [],
             [with_gdal=check])
tw_gdal=
AS_IF([test "x$with_gdal" != xno],
  [PKG_CHECK_MODULES([GDAL], [gdal >= 3.2], [tw_gdal=yes],
    [AS_IF([test "x$with_gdal" = xyes], [TW_MISSING([gdal], [libgdal-dev], [gdal-devel])])
     AC_MSG_WARN([without GDAL there is no GeoTIFF, vector file, resampling or export])])])
AS_IF([test -n "$tw_gdal"],
  [AC_MSG_CHECKING([for the file of GDAL])
   tw_gdal_directory=`$PKG_CONFIG --variable=libdir gdal`
   tw_gdal=$tw_gdal_directory/libgdal.dylib
   AS_IF([test ! -f "$tw_gdal"],
     [tw_gdal=$tw_gdal_directory/libgdal.so
      test -f "$tw_gdal" || tw_gdal=`$CC -print-file-name=libgdal.so`
      tw_gdal=`$OBJDUMP -p "$tw_gdal" 2>/dev/null | sed -n 's/^ *SONAME *//p'`
      tw_gdal=${tw_gdal:-libgdal.so}
      test ! -f "$tw_gdal_directory/$tw_gdal" || tw_gdal=$tw_gdal_directory/$tw_gdal])
   AC_MSG_RESULT([$tw_gdal])
   AC_DEFINE_UNQUOTED([TW_GDAL_LIBRARY], ["$tw_gdal"], [The library to load for GDAL.])])
AM_CONDITIONAL([GDAL], [test -n "$tw_gdal"])])

# It must be the HDF5 that NetCDF uses, so it is sought with NetCDF's flags alone.
AC_DEFUN([TW_FIND_HDF5],
[AC_ARG_WITH([hdf5], [AS_HELP_STRING([--without-hdf5], [call HDF5 only through NetCDF])], [],
             [with_hdf5=check])
HDF5_LIBS=
AS_IF([test "x$with_hdf5" != xno],
  [AC_MSG_CHECKING([for the HDF5 of NetCDF])
   tw_saved_cppflags=$CPPFLAGS
   tw_saved_libs=$LIBS
   HDF5_LIBS="`$PKG_CONFIG --static --libs-only-L netcdf` -lhdf5"
   CPPFLAGS="$NETCDF_CFLAGS $CPPFLAGS"
   LIBS="$NETCDF_LIBS $HDF5_LIBS $LIBS"
   AC_LINK_IFELSE([AC_LANG_PROGRAM([[#include <hdf5.h>]],
                    [[return H5Pset_libver_bounds(0, H5F_LIBVER_V18, H5F_LIBVER_V18);]])],
                  [], [HDF5_LIBS=])
   CPPFLAGS=$tw_saved_cppflags
   LIBS=$tw_saved_libs
   AC_MSG_RESULT([${HDF5_LIBS:-not found}])
   AS_IF([test -z "$HDF5_LIBS"],
     [AS_IF([test "x$with_hdf5" = xyes], [TW_MISSING([hdf5], [libhdf5-dev], [hdf5-devel])])
      AC_MSG_WARN([without HDF5, thousands of sources or structures take much more memory])])])
AC_SUBST([HDF5_LIBS])
AM_CONDITIONAL([HDF5], [test -n "$HDF5_LIBS"])])

AC_DEFUN([TW_FIND_CAIRO],
[AC_ARG_WITH([cairo], [AS_HELP_STRING([--without-cairo], [draw no pictures])], [], [with_cairo=check])
tw_cairo=
AS_IF([test "x$with_cairo" != xno],
  [PKG_CHECK_MODULES([CAIRO], [cairo >= 1.16 cairo-png cairo-svg], [tw_cairo=yes
     AC_DEFINE([HAVE_CAIRO], [1], [Define if pictures can be drawn.])],
    [AS_IF([test "x$with_cairo" = xyes], [TW_MISSING([cairo], [libcairo2-dev], [cairo-devel])])
     AC_MSG_WARN([without cairo there is no thalweg plot])])])
AM_CONDITIONAL([CAIRO], [test -n "$tw_cairo"])])

# A compiler such as mpicc needs no flags. Else pkg-config has them, under one of several names.
AC_DEFUN([TW_FIND_MPI],
[AC_ARG_WITH([mpi], [AS_HELP_STRING([--with-mpi], [let mpirun share a run among ranks])], [],
             [with_mpi=no])
AS_IF([test "x$with_mpi" != xno],
  [AC_CHECK_FUNC([MPI_Init_thread], [],
    [for tw_mpi in ompi-c mpi-c mpich; do $PKG_CONFIG --exists $tw_mpi && break; done
     TW_REQUIRE([MPI], [$tw_mpi], [libopenmpi-dev], [openmpi-devel])])])
AM_CONDITIONAL([MPI], [test "x$with_mpi" != xno])])

# The module is pure Python. It goes where this Python looks under the prefix, if it looks there.
AC_DEFUN([TW_FIND_PYTHON],
[AC_ARG_VAR([PYTHON], [the Python 3 to install the module for; by default one that has NumPy])
AC_ARG_WITH([pythondir], [AS_HELP_STRING([--with-pythondir=DIR], [install the Python module in DIR])])
AS_IF([test -z "$PYTHON"],
  [AC_PATH_PROGS_FEATURE_CHECK([PYTHON], [python3],
     [$ac_path_PYTHON -c 'import numpy' 2>/dev/null && ac_cv_path_PYTHON=$ac_path_PYTHON ac_path_PYTHON_found=:],
     [ac_cv_path_PYTHON=python3])
   PYTHON=$ac_cv_path_PYTHON])
AC_MSG_CHECKING([where to install the Python module])
tw_prefix=$prefix
test "x$tw_prefix" != xNONE || tw_prefix=$ac_default_prefix
tw_site=`$PYTHON "$srcdir/python/site_directory.py" "$tw_prefix" 2>/dev/null`
AC_SUBST([pythondir], [${with_pythondir:-'${prefix}'/${tw_site:-lib/python3/site-packages}}])
AC_MSG_RESULT([$pythondir])])
