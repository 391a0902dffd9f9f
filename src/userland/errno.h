/* What failed system calls return. These are Linux's numbers, already negative. */
#ifndef NACHOS_ERRNO_H
#define NACHOS_ERRNO_H

#define ENOENT (-2)        /* no such file, program or region */
#define EIO (-5)           /* the host's file system failed */
#define E2BIG (-7)         /* too many or too long arguments */
#define ENOEXEC (-8)       /* not an executable for this machine */
#define EBADF (-9)         /* not an open file, or the wrong end of the console */
#define ECHILD (-10)       /* no such process, or it has been joined already */
#define EAGAIN (-11)       /* the limit on processes */
#define ENOMEM (-12)       /* not enough swap, or not enough frames for LOCKCODE */
#define EACCES (-13)       /* outside the --fs folder, or not a regular file */
#define EFAULT (-14)       /* a bad pointer */
#define EINVAL (-22)       /* a bad argument */
#define EMFILE (-24)       /* the limit on open files */
#define EFBIG (-27)        /* the limit on a file's size */
#define ENOSPC (-28)       /* no room for more files */
#define ENAMETOOLONG (-36) /* a name of more than 255 bytes */
#define ENOSYS (-38)       /* a call that this kernel does not have */

#endif
