import { Injectable } from '@nestjs/common';
import type { SiteRef, SiteScope } from '../../platform/access/scope.js';
import type { Tx } from '../../platform/database/database.js';
import { siteKey } from '../../platform/database/sql.js';
import { invalidField } from '../../platform/http/problem.js';
import { TaskLimitExceeded } from '../../platform/workers/task.js';
import { WorkerPool } from '../../platform/workers/worker-pool.js';
import type { Brand } from '../channels/outgoing-message.js';
import { type ComposeDto, contentOf } from './content.dto.js';
import { type Content, type Reader, toReader } from './content.js';
import { RENDER_CONTENT, type RenderRequest, type RenderResult } from './content.tasks.js';
import { checkPermission } from '../../platform/access/check-permission.js';

const liquidIn = ({ vars, ...texts }: Content): string | undefined =>
  JSON.stringify(texts)
    .replace(/\\./g, ' ')
    .match(/\{\{.*?\}\}|\{%.*?%\}/g)
    ?.join();

const usesPerson = (content: Content) => !!content.vars && /\bperson\b/.test(liquidIn(content) ?? '');

/** A message can carry a person's details to its author, for example in the URL of an image. */
export function checkMayUsePerson(scope: SiteScope, content: Content): void {
  if (usesPerson(content)) checkPermission(scope, 'people:read', 'A message that uses person');
}

/** Turns what an author wrote into what each reader gets. */
@Injectable()
export class ContentService {
  constructor(private readonly workers: WorkerPool) {}

  /** Fills in the template that the input names. `path` is the input's own, for errors. */
  async resolve(db: Tx, site: SiteRef, input: ComposeDto, path = ''): Promise<Content> {
    const own = contentOf(input);
    if (!input.template) return own;
    const template = await db.messageTemplate.findFirst({ where: { ...siteKey(site), key: input.template } });
    if (!template)
      throw invalidField(
        `${path}template`,
        `${path}template must be the key of one of this site's templates`,
      );
    return { vars: {}, ...(template.content as Content), ...own };
  }

  /** Like `resolve`, and refuses content that could not be sent. */
  async accept(db: Tx, scope: SiteScope, input: ComposeDto, path = ''): Promise<Content> {
    const content = await this.resolve(db, scope, input, path);
    // Only filling in a saved template gives the caller no say in where a person's details go.
    if (liquidIn(contentOf(input))) checkMayUsePerson(scope, content);
    const error = await this.findError(scope, content);
    if (error) throw invalidField(`${path}text`, `The message cannot be sent: ${error}`);
    return content;
  }

  /** A `template` is checked before its variables have values. */
  async findError(
    { teamId }: SiteRef,
    content: Content,
    check: RenderRequest['check'] = 'message',
  ): Promise<string | undefined> {
    if (!content.title && !content.text && !content.media) return 'it needs a title, a text or media';
    const languages = [null, ...(content.translations ?? []).map(({ language }) => language)];
    const readers = languages.map((language) => ({ language, person: null }));
    const results = await this.run(teamId, {
      content,
      site: { name: 'Site', url: 'https://example.com', timeZone: 'UTC' },
      readers,
      check,
    });
    return results.find((result) => 'error' in result)?.error;
  }

  /** One result for each reader. Content that does not mention `person` is rendered once for each language. */
  async render(
    { teamId }: SiteRef,
    brand: Brand,
    content: Content,
    people: Reader[],
  ): Promise<RenderResult[]> {
    const request = { content, site: { name: brand.name, url: brand.homeUrl, timeZone: brand.timeZone } };
    if (usesPerson(content))
      return this.run(teamId, {
        ...request,
        readers: people.map((person) => ({ language: person.language, person: toReader(person) })),
      });
    const languages = [...new Set(people.map(({ language }) => language))];
    const results = await this.run(teamId, {
      ...request,
      readers: languages.map((language) => ({ language, person: null })),
    });
    return people.map(({ language }) => results[languages.indexOf(language)] as RenderResult);
  }

  private async run(teamId: string, request: RenderRequest): Promise<RenderResult[]> {
    const { vars, format = 'plain' } = request.content;
    // A short template can still loop for long, so Liquid never runs in the calling thread.
    const bytes = vars
      ? Infinity
      : format === 'plain'
        ? 0
        : JSON.stringify(request.content).length * request.readers.length;
    try {
      return await this.workers.run(RENDER_CONTENT, request, { teamId, bytes });
    } catch (error) {
      if (!(error instanceof TaskLimitExceeded)) throw error;
      return request.readers.map(() => ({ error: `it needs ${error.reason}` }));
    }
  }
}
