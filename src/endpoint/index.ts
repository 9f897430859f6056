import { isSameSecret, sha256 } from '../platform/hash.js';
import { readFolder } from './read-folder.js';

export interface FileWarning {
  /** `error`: the file could not be read. `warning`: a value was guessed or dropped. */
  severity: 'error' | 'warning';
  code: string;
  /** It starts with the file's name. */
  path: string;
  message: string;
}

export interface CopperHandlerOptions {
  /** The folder of Markdown files. Each file is one item. */
  folder: string;
  /** The secret that Copper sends. */
  token: string | undefined;
  /** The site's name in the reply. The request's host by default. */
  site?: string;
  /** Also reads the folders below `folder`. */
  recursive?: boolean;
  /** The site's own words for statuses. */
  statusMap?: Record<string, 'proposed' | 'in-progress' | 'completed' | 'paused'>;
  /** Gives the reply's blog module, if the site has one. */
  blog?: () => object | Promise<object>;
  /** Called for each fault in the files, whenever the content has changed. It writes to the console by default. */
  onWarning?: (warning: FileWarning) => void;
}

const HEADERS = { 'content-type': 'application/json; charset=utf-8', 'cache-control': 'private, no-cache' };

/** A handler for `GET /api/copper`, for any server that takes a `Request` and gives a `Response`. */
export function createCopperHandler(options: CopperHandlerOptions): (request: Request) => Promise<Response> {
  const { onWarning = ({ message }) => console.warn(`Copper endpoint: ${message}`) } = options;
  const token = options.token?.trim();
  let lastReported: string | undefined;

  return async (request) => {
    // This is not thrown at once, because frameworks load a route while they build, when secrets are often not set.
    if (!token) return failure(new Error('createCopperHandler needs a token.'));
    if (request.method !== 'GET' && request.method !== 'HEAD')
      return refusal(405, 'Use GET.', { allow: 'GET, HEAD' });
    if (!isSameSecret(tokenOf(request), token))
      return refusal(401, 'The token is missing or wrong.', { 'www-authenticate': 'Bearer' });
    try {
      const { items, warnings } = await readFolder(options);
      const modules = { roadmaps: { items }, blog: await options.blog?.() };
      // The ETag covers only the modules, because fetchedAt differs in every reply.
      const etag = `W/"${sha256(JSON.stringify(modules))}"`;
      const state = etag + JSON.stringify(warnings);
      if (state !== lastReported) warnings.forEach((warning) => onWarning(warning));
      lastReported = state;

      const headers = { ...HEADERS, etag };
      if (request.headers.get('if-none-match')?.includes(etag.slice(2)))
        return new Response(null, { status: 304, headers });
      const envelope = {
        site: options.site ?? new URL(request.url).host,
        fetchedAt: new Date(),
        version: 1,
        modules,
      };
      return new Response(request.method === 'HEAD' ? null : JSON.stringify(envelope), { headers });
    } catch (error) {
      return failure(error);
    }
  };
}

/** Copper's three ways to send a token, under their default names. */
function tokenOf({ headers, url }: Request): string | null {
  const bearer = /^bearer +(.+)/i.exec(headers.get('authorization') ?? '')?.[1];
  return bearer ?? headers.get('x-api-key') ?? new URL(url).searchParams.get('api_key');
}

function refusal(status: number, error: string, headers: Record<string, string> = {}): Response {
  return Response.json({ error }, { status, headers: { ...HEADERS, ...headers } });
}

/** On a 500 Copper keeps its last good data, whereas an empty list would remove every item. */
function failure(error: unknown): Response {
  console.error('Copper endpoint:', error);
  return refusal(500, "The roadmap could not be read. The site's log has the cause.");
}
