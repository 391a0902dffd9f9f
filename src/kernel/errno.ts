/** Linux's error numbers, already negative. userland/errno.h has the same. */
export const ERRNO = {
  ENOENT: -2,
  EIO: -5,
  E2BIG: -7,
  ENOEXEC: -8,
  EBADF: -9,
  ECHILD: -10,
  EAGAIN: -11,
  ENOMEM: -12,
  EACCES: -13,
  EFAULT: -14,
  EINVAL: -22,
  EMFILE: -24,
  EFBIG: -27,
  ENOSPC: -28,
  ENAMETOOLONG: -36,
  ENOSYS: -38,
} as const;
