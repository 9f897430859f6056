import type { LoggerService } from '@nestjs/common';
import { type DestinationStream, type Logger as Pino, pino } from 'pino';

const MAX_UNWRITTEN_BYTES = 16 * 1024 * 1024;

/** The injection token of the pino logger. */
export abstract class AppLogger {
  abstract error: Pino['error'];
  abstract warn: Pino['warn'];
  abstract info: Pino['info'];
  abstract debug: Pino['debug'];
}

export function createLogger(level: string, destination: DestinationStream = standardError()): Pino {
  return pino(
    {
      level,
      timestamp: isoTimeOncePerMs(),
      formatters: { level: (label) => ({ level: label }) },
      serializers: { err: describeError },
    },
    destination,
  );
}

/** If the log goes to a disk that is full, lines are dropped. Without a listener, that error would end the process. */
function standardError(): DestinationStream {
  return pino
    .destination({ dest: 2, sync: true, maxLength: MAX_UNWRITTEN_BYTES })
    .on('error', () => undefined);
}

/** Formatting the time costs as much as the rest of a request's log line. */
function isoTimeOncePerMs(): () => string {
  let formattedAt = 0;
  let field = '';
  return () => {
    const now = Date.now();
    if (now !== formattedAt) field = pino.stdTimeFunctions.isoTime();
    formattedAt = now;
    return field;
  };
}

/**
 * Libraries attach requests, rows and connection settings to their errors. Those may hold secrets, so only these
 * fields are logged.
 */
function describeError(error: unknown): object {
  if (!(error instanceof Error)) return { message: String(error) };
  return {
    type: error.name,
    code: 'code' in error ? error.code : undefined,
    message: error.message,
    stack: error.stack,
  };
}

/** Nest's own messages. Its list of modules and routes at start is shown only at the debug level. */
export function nestLogger(log: AppLogger): LoggerService {
  return {
    log: (message: unknown) => log.debug(String(message)),
    warn: (message: unknown) => log.warn(String(message)),
    error: (error: unknown) => log.error({ err: error }, 'framework error'),
  };
}
