import type { Blog } from '../blog/blog.js';
import { readBlog } from '../blog/read-blog.js';
import { Findings, type Warning } from '../findings/findings.js';
import type { ModuleReading } from '../module-reading.js';
import type { StatusMap } from '../roadmap/item.js';
import { readRoadmap, type Roadmap } from '../roadmap/read-roadmap.js';
import { toStatusWords } from '../roadmap/vocabulary.js';
import { redactorFor } from '../text/redaction.js';
import { type Envelope, openEnvelope } from './open-envelope.js';
import { type Body, parseBody } from './parse-body.js';

export interface Reply extends Body {
  /** Where a permanent redirect led. */
  movedTo?: string | null;
}

export interface OpenedReply extends Envelope {
  warnings: Warning[];
}

export interface Reading {
  roadmaps: ModuleReading<Roadmap>;
  blog: ModuleReading<Blog>;
  /** More findings can still be added, because some problems show only in comparison with the stored data. */
  findings: Findings;
}

/**
 * Parses the body and checks the envelope. For an unchanged site no more reading is needed. Throws a `ReadFailure`.
 */
export function openReply(reply: Reply, token: string | null = null): OpenedReply {
  const findings = new Findings();
  const place = findings.at('envelope', '');
  const envelope = openEnvelope(parseBody(reply, redactorFor(token), place), place);
  if (reply.movedTo) place.report('redirected', { reason: reply.movedTo });
  return { ...envelope, warnings: findings.list() };
}

/** Reads each module on its own. Never throws. */
export function readModules({ modules, roadmapsPath }: Envelope, statusMap: StatusMap = {}): Reading {
  const findings = new Findings();
  const options = { statusWords: toStatusWords(statusMap) };
  return {
    roadmaps: readRoadmap(modules.roadmaps, options, findings.at('roadmaps', roadmapsPath)),
    blog: readBlog(modules.blog, findings.at('blog', 'modules.blog')),
    findings,
  };
}
