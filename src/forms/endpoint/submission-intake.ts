import { Injectable } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import type { UploadedFile } from '../../format/import/sources.js';
import { firstCharacters } from '../../format/text/characters.js';
import { lockPeopleShared } from '../../people/people.store.js';
import { addMs, Clock, HOUR, SECOND } from '../../platform/clock.js';
import { Database, type Row, type Tx } from '../../platform/database/database.js';
import { toSearchText } from '../../platform/database/folded-text.js';
import { rowKey, siteKey } from '../../platform/database/sql.js';
import { forbidden, invalidField, orNotFound, tooManyRequests } from '../../platform/http/problem.js';
import { RepeatedPresses } from '../../platform/http/repeated-presses.js';
import { newId } from '../../platform/ids.js';
import { isQuotaExceeded, QuotaService } from '../../platform/limits/quota.service.js';
import { networkOf, RateLimitService } from '../../platform/limits/rate-limit.service.js';
import { withSpool } from '../../platform/spool.js';
import { cleanFileName, UploadsService } from '../../uploads/uploads.service.js';
import { textOf } from '../fields.js';
import { routingOf } from '../form.dto.js';
import { isAllowedOrigin } from '../origins.js';
import { readSubmission, type SentForm } from '../reading/read-submission.js';
import { DeliveryPlanner } from '../routing/delivery-planner.js';
import { routeOf } from '../routing/rules.js';
import { SubmissionDelivery } from '../routing/submission-delivery.js';
import { senderAddressOf } from '../sender-address.js';
import { Challenges } from '../spam/challenges.js';
import { findSpamReason, separateControls, SPAM_RETENTION } from '../spam/spam-checks.js';
import { findWeakSigns } from '../spam/weak-signs.js';
import { pressOf } from './form-presses.js';

/** Takes what a page has posted, decides what it is, and stores it. Spam and blocked submissions get the usual answer. */
@Injectable()
export class SubmissionIntake {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly limits: RateLimitService,
    private readonly quotas: QuotaService,
    private readonly uploads: UploadsService,
    private readonly challenges: Challenges,
    private readonly presses: RepeatedPresses,
    private readonly planner: DeliveryPlanner,
    private readonly delivery: SubmissionDelivery,
  ) {}

  async findOpenForm(id: string): Promise<Row.Form> {
    const form = orNotFound(await this.db.form.findUnique({ where: { id } }), 'form');
    if (!form.enabled) throw forbidden('This form is closed.', 'form_closed');
    return form;
  }

  async receive(id: string, request: FastifyRequest): Promise<{ form: Row.Form; pageUrl: string | null }> {
    await this.limits.consume('submissionsByIp', `${id} ${networkOf(request.ip)}`);
    const form = await this.findOpenForm(id);
    const { origin, referer } = request.headers;
    const source = origin && origin !== 'null' ? origin : referer;
    if (!isAllowedOrigin(form.allowedOrigins, source)) {
      const host = URL.parse(source ?? '')?.host;
      const cause = host
        ? `This form takes no submissions from ${host}.`
        : 'This form takes submissions only from certain sites, and the request names none in Origin or Referer.';
      throw forbidden(cause, 'origin_not_allowed');
    }
    await this.limits.consume('submissionsByForm', id);

    const page = URL.parse(referer ?? origin ?? '');
    const pageUrl = page && /^https?:$/.test(page.protocol) ? firstCharacters(page.href, 2_000) : null;
    // A page's query can hold a secret, such as the token of a link to reset a password.
    const storedUrl = page && pageUrl && firstCharacters(page.origin + page.pathname, 2_000);
    await withSpool(async (spool) => {
      const sent = await readSubmission(request, spool, form);
      await this.presses.once(pressOf(request, form, sent), () => this.take(form, sent, storedUrl));
    });
    return { form, pageUrl };
  }

  private async take(
    form: Row.Form,
    { pairs, files, warnings }: SentForm,
    pageUrl: string | null,
  ): Promise<void> {
    const { fields, controls } = separateControls(form, pairs);
    if (fields.length === 0 && files.length === 0)
      throw invalidField('', 'Nothing was sent. Each field of the form needs a name.');
    const route = routeOf(routingOf(form), fields);
    if (route.action === 'block') return;

    const now = this.clock.now();
    const email = senderAddressOf(fields);
    const proof = form.requiresChallenge ? this.challenges.check(form.id, controls._proof) : null;
    const isUnproved =
      form.requiresChallenge &&
      (!proof || (await this.db.formSubmission.count({ where: { challengeHash: proof } })) > 0);
    const spamReason = await findSpamReason(form, { fields, controls, isUnproved, route });
    if (spamReason) await this.limits.consume('spamByTeam', form.teamId);
    const weakSigns = await findWeakSigns(form, { controls, email }, now);
    const plan = spamReason ? null : await this.planner.plan(form, route);

    await this.db.teamTransaction(form, async (tx) => {
      await lockPeopleShared(tx, form);
      if (plan) await this.checkQuota(tx, form);
      const row = await tx.formSubmission.create({
        data: {
          ...siteKey(form),
          id: newId(),
          formId: form.id,
          fields: JSON.stringify(fields),
          email,
          pageUrl,
          spam: !plan,
          spamReason,
          warnings: [...warnings, ...weakSigns, ...(plan?.warnings ?? [])],
          // Of two requests with one solution at the same moment, the unique index refuses the second.
          challengeHash: isUnproved ? null : proof,
          searchText: toSearchText(
            [
              ...fields.map(([, value]) => textOf(value)),
              ...files.map(({ name }) => cleanFileName(name)),
            ].join('\n'),
          ),
          recipientCount: plan?.recipientCount,
          deliveredAt: plan?.recipientCount ? now : null,
          expiresAt: plan ? null : addMs(now, SPAM_RETENTION),
          createdAt: now,
        },
      });
      const stored = await this.storeFiles(tx, row, files);
      if (plan) await this.delivery.deliver(tx, form, stored, plan);
    });
  }

  /** The quota's own message is meant for the team, and not for a visitor. */
  private async checkQuota(tx: Tx, { teamId }: Row.Form): Promise<void> {
    if ((await this.quotas.remaining(tx, teamId, 'submissionsPerDay')) === 0)
      throw tooManyRequests('This form takes no more submissions today.', HOUR / SECOND);
  }

  /** A team without room for the files still gets the text. */
  private async storeFiles(
    tx: Tx,
    row: Row.FormSubmission,
    files: UploadedFile[],
  ): Promise<Row.FormSubmission> {
    const lost = [];
    for (const file of files) {
      try {
        await this.uploads.storeFile(tx, row, file, { submissionId: row.id });
      } catch (error) {
        if (!isQuotaExceeded(error)) throw error;
        lost.push(`The file ${cleanFileName(file.name)} was not kept. ${error.message}`);
      }
    }
    return lost.length > 0
      ? tx.formSubmission.update({ where: rowKey(row), data: { warnings: { push: lost } } })
      : row;
  }
}
