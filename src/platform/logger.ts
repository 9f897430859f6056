import type { LoggerService } from '@nestjs/common';
import { type DestinationStream, type Logger as Pino, pino } from 'pino';

/** The injection token of the pino logger. */
export abstract class AppLogger {
  abstract error: Pino['error'];
  abstract warn: Pino['warn'];
  abstract info: Pino['info'];
  abstract debug: Pino['debug'];
}

export function createLogger(level: string, destination: DestinationStream = pino.destination(2)): Pino {
  return pino(
    {
      level,
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
      serializers: { err: describeError },
    },
    destination,
  );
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
