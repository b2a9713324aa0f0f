export const EXIT = { failed: 1, usage: 2, noAnswer: 3, brokenPipe: 141 } as const;

interface Details {
  /** The API's reason, or one of the command's own. */
  reason: string;
  field?: string;
  exitCode?: number;
}

/** An expected failure, which ends a command with one line. */
export class CommandError extends Error {
  readonly reason: string;
  readonly field: string | undefined;
  readonly exitCode: number;

  constructor(message: string, { reason, field, exitCode = EXIT.failed }: Details) {
    super(message);
    this.reason = reason;
    this.field = field;
    this.exitCode = exitCode;
  }
}

export function usageError(message: string): CommandError {
  return new CommandError(message, { reason: 'usage', exitCode: EXIT.usage });
}

export function noAnswer(message: string): CommandError {
  return new CommandError(message, { reason: 'no_answer', exitCode: EXIT.noAnswer });
}

/** Node's message without its code and system call: "no such file or directory". */
export function causeOf(error: unknown): string {
  const text = error instanceof Error ? error.message : String(error);
  return /^E[A-Z]+: ([^,]+),/.exec(text)?.[1] ?? text;
}

export function fileError(verb: 'read' | 'write', path: string, error: unknown): CommandError {
  return new CommandError(`Cannot ${verb} ${path}: ${causeOf(error)}.`, { reason: 'file' });
}
