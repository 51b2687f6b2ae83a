// What the system says of a file, in a user's words.
import { getSystemErrorMap } from "node:util";

const MEANINGS: Readonly<Partial<Record<string, string>>> = {
  EACCES: "you lack the permission",
  EBADF: "it is not open for writing",
  EDQUOT: "your disk quota is used up",
  EEXIST: "a file has the name of the folder",
  EFBIG: "a file would pass the limit on its size",
  EIO: "the device has failed or is gone",
  EISDIR: "a folder has the name of the file",
  ELOOP: "its symbolic links form a loop",
  EMFILE: "too many files are open",
  ENAMETOOLONG: "the name is too long",
  ENOENT: "there is no such file or folder",
  ENOSPC: "the disk is full",
  ENOTDIR: "a part of the path is a file, and no folder",
  EPERM: "the system does not permit it",
  EROFS: "the disk is read-only",
};

export function isSystemError(error: unknown): error is NodeJS.ErrnoException {
  return error instanceof Error && "syscall" in error;
}

/** For brackets in a sentence that names the file. The code stays, as people search for it. */
export function fileTrouble(error: unknown): string {
  if (!isSystemError(error)) return error instanceof Error ? error.message : String(error);
  const { code = "", errno = 0 } = error;
  return `${code}: ${MEANINGS[code] ?? getSystemErrorMap().get(errno)?.[1] ?? "the system refuses it"}`;
}
