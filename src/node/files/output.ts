/** Where bytes go. A file is written under a temporary name and renamed, so it is never half there. */
import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fchownSync,
  fsyncSync,
  lstatSync,
  openSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeSync,
} from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSink } from "./gzip.js";
import type { Sink } from "./sink.js";

/** Names for files that are already open, which a rename would not reach. */
const DESCRIPTOR = /^\/(?:dev\/std(?:out|err)$|(?:dev|proc\/\w+)\/fd\/)/;

const temporaries = new Set<string>();

export function pathOf(path: string | URL): string {
  return typeof path === "string" ? path : fileURLToPath(path);
}

/** For a signal handler. */
export function removeTemporaries(): void {
  for (const path of temporaries) rmSync(path, { force: true });
}

interface OutputOptions {
  /** Flushes the file to the disk before renaming it. */
  readonly durable?: boolean;
  /** How many threads may compress. */
  readonly threads?: number;
}

/** `"-"` is standard output, and a name ending in `.gz` is compressed. */
export async function openOutput(
  path: string,
  { durable = false, threads }: OutputOptions = {},
): Promise<Sink> {
  if (path === "-" || path === "/dev/stdout") return descriptorSink(1, "standard output", () => {});
  const sink = naming(path, () => fileSink(path, durable));
  return /\.gz$/i.test(path) ? gzipSink(sink, threads) : sink;
}

function fileSink(path: string, durable: boolean): Sink {
  const existing = statSync(path, { throwIfNoEntry: false });
  if (DESCRIPTOR.test(path) || (existing && !existing.isFile())) {
    const fd = openSync(path, "a");
    return descriptorSink(fd, path, () => closeSync(fd));
  }
  if (existing) accessSync(path, constants.W_OK);
  const target = followLinks(path);
  const temporary = join(
    dirname(target),
    `.${basename(target).slice(0, 60)}.${Math.random().toString(36).slice(2)}.tmp`,
  );
  const fd = openSync(temporary, "wx", existing?.mode);
  temporaries.add(temporary);
  if (existing) {
    // Only root may give a file away, and some file systems have no modes.
    for (const copy of [
      () => fchownSync(fd, existing.uid, existing.gid),
      () => fchmodSync(fd, existing.mode),
    ]) {
      try {
        copy();
      } catch {
        continue;
      }
    }
  }
  return descriptorSink(fd, path, (isWhole) => {
    try {
      if (isWhole && durable) fsyncSync(fd);
      closeSync(fd);
      if (isWhole) renameSync(temporary, target);
    } finally {
      rmSync(temporary, { force: true });
      temporaries.delete(temporary);
    }
  });
}

/** The file that a symbolic link stands for, even if it does not exist yet. */
function followLinks(path: string): string {
  while (lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) {
    path = resolve(realpathSync(dirname(path)), readlinkSync(path));
  }
  return path;
}

function descriptorSink(fd: number, name: string, close: (isWhole: boolean) => void): Sink {
  let isOpen = true;
  const finish = (isWhole: boolean) => {
    if (!isOpen) return;
    isOpen = false;
    naming(name, () => close(isWhole));
  };
  return {
    write: (bytes) => naming(name, () => writeAll(fd, bytes)),
    commit: () => finish(true),
    abort: () => finish(false),
  };
}

/** Waits for a slow reader, so that output never piles up in memory. */
export function writeAll(fd: number, bytes: Uint8Array): void {
  for (let done = 0, pause = 0.05; done < bytes.length;) {
    try {
      done += writeSync(fd, bytes, done);
      pause = 0.05;
    } catch (error) {
      // Another process may have made the pipe non-blocking.
      if (!isSystemError(error) || error.code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
      pause = Math.min(2 * pause, 20);
    }
  }
}

export function isSystemError(error: unknown): error is NodeJS.ErrnoException {
  return typeof error === "object" && error !== null && "syscall" in error;
}

/** A reader that has had enough, such as `head`, is no failure. Deno has its own name for that. */
export function isClosedPipe(error: unknown): boolean {
  const { code, name } = Object(error) as NodeJS.ErrnoException;
  return code === "EPIPE" || name === "BrokenPipe";
}

/** Makes a system error name the output, and not a temporary file or nothing. */
function naming<T>(path: string, act: () => T): T {
  try {
    return act();
  } catch (error) {
    if (!isSystemError(error)) throw error;
    const message =
      error.path === undefined ? error.message : error.message.replace(error.path, () => path);
    throw Object.assign(error, { message, path, syscall: "write" });
  }
}

/** Whether two paths name one regular file, or would once it exists. */
export function isSameFile(a: string, b: string): boolean {
  const [first, second] = [a, b].map((path) => {
    try {
      return statSync(path, { bigint: true });
    } catch {
      return undefined;
    }
  });
  if (!first || !second) return resolve(a) === resolve(b);
  return first.isFile() && first.ino === second.ino && first.dev === second.dev;
}
