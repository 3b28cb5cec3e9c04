/** Writes manifest files so that a reader, or a crash, finds either all of the old bytes or all of the new. */
import { randomUUID } from 'node:crypto';
import { constants, lstatSync, readFileSync, renameSync, rmSync, type Stats } from 'node:fs';
import { access, open, realpath, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { Rejection } from '../../api/editor.js';

type Ownership = Pick<Stats, 'mode'> & Partial<Pick<Stats, 'uid' | 'gid'>>;

/** `commit` gets the finished file, whose name the folder source passes over. */
async function stage(folder: string, bytes: Buffer, like: Ownership, commit: (staged: string) => void): Promise<void> {
  const staged = join(folder, `.evenkeel-${randomUUID()}`);
  try {
    const file = await open(staged, 'wx', 0o600);
    try {
      await file.writeFile(bytes);
      // Only root can give a file away, and others can still keep its group.
      const { uid = -1, gid = -1 } = like;
      await file.chown(uid, gid).catch(() => file.chown(-1, gid).catch(() => {}));
      await file.chmod(like.mode & 0o777);
      await file.sync();
    } finally {
      await file.close();
    }
    commit(staged);
  } finally {
    await rm(staged, { force: true });
  }
}

/** Gives the path of a new file, named after `stem`. */
export async function createFile(folder: string, stem: string, text: string, mode: number): Promise<string> {
  let path = join(folder, `${stem}.yaml`);
  await stage(folder, Buffer.from(text), { mode }, (staged) => {
    for (let count = 2; lstatSync(path, { throwIfNoEntry: false }); count++)
      path = join(folder, `${stem}-${count}.yaml`);
    renameSync(staged, path);
  });
  return path;
}

/** Replaces a file, or with no `after` deletes it, if it still holds `before`. A link stays a link. */
export async function replaceFile(path: string, before: Buffer, after: Buffer | undefined): Promise<void> {
  const real = await realpath(path);
  await access(real, constants.W_OK);
  const requireUnchanged = (): void => {
    if (!readFileSync(real).equals(before)) throw new Rejection(409, 'its file has just been changed; try again');
  };
  if (after === undefined) {
    requireUnchanged();
    return rmSync(path);
  }
  await stage(dirname(real), after, await stat(real), (staged) => {
    requireUnchanged();
    renameSync(staged, real);
  });
}
