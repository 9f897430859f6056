import { readFileSync } from 'node:fs';
import { packagePath } from '../../platform/package-info.js';
import { CachedResponse } from '../core/cached-response.js';

/** The service worker that shows pushes. Its policy is its own, and lets it report receipts and load images from other origins. */
export const PUSH_WORKER = CachedResponse.of(
  {
    mediaType: 'text/javascript; charset=utf-8',
    text: readFileSync(packagePath('dist/web/portal/push-worker.js'), 'utf8'),
    headers: { 'content-security-policy': "default-src 'none'; connect-src *; img-src *" },
  },
  'lasting',
);
