import { Injectable } from '@nestjs/common';
import type { JsonObject } from '../../format/text/json.js';
import { SLUG } from '../../platform/access/reference.js';
import type { SiteRef } from '../../platform/access/scope.js';
import { Database, type Row, type Tx } from '../../platform/database/database.js';
import { asJson, rowKey, siteKey } from '../../platform/database/sql.js';
import { conflict, invalidField, orNotFound } from '../../platform/http/problem.js';
import { AppIdentityService, findAppUser, resolveUserId } from '../users/app-identity.service.js';
import type { AnswerDto, AskQuery } from './answering.dto.js';
import { mergeAnswers, RATING_SCALE } from './answers.js';
import { type QuestionnaireDto, toQuestionnaireDto } from './questionnaire.dto.js';

async function findBySlug(db: Tx, site: SiteRef, slug: string): Promise<QuestionnaireDto> {
  const row = SLUG.test(slug)
    ? await db.questionnaire.findFirst({ where: { ...siteKey(site), slug } })
    : null;
  return toQuestionnaireDto(orNotFound(row, 'questionnaire'));
}

/** After a claim a user can have two. A submitted one comes first, and then the latest draft. */
function findResponse(
  db: Tx,
  { siteId }: SiteRef,
  questionnaireId: string,
  userId: string,
): Promise<Row.QuestionnaireResponse | null> {
  return db.questionnaireResponse.findFirst({
    where: { siteId, userId, questionnaireId },
    orderBy: [{ submittedAt: { sort: 'asc', nulls: 'last' } }, { id: 'desc' }],
  });
}

/** Serves questionnaires to the SDKs, in their shapes, and takes the answers. */
@Injectable()
export class AnsweringService {
  constructor(
    private readonly db: Database,
    private readonly identity: AppIdentityService,
  ) {}

  /** `force` is for previews. It shows an enabled questionnaire also to a user who has answered or declined. */
  async ask(site: SiteRef, slug: string, { user_id, force }: AskQuery): Promise<object> {
    const { id, name, description, enabled, questions } = await findBySlug(this.db, site, slug);
    if (!enabled) return { eligible: false, reason: 'inactive' };
    const userId = user_id && (await resolveUserId(this.db, site, user_id));
    const response = userId ? await findResponse(this.db, site, id, userId) : null;
    if (userId && !force) {
      if ((await findAppUser(this.db, site, userId))?.questionnairesDismissedAt)
        return { eligible: false, reason: 'globally_dismissed' };
      if (response?.submittedAt) return { eligible: false, reason: 'already_responded' };
    }

    // Anyone can name any user id, so what a user has written is never sent back. It stays in the draft.
    const choices = questions.filter(({ type }) => type !== 'text');
    const draft = response &&
      !response.submittedAt && {
        response_id: response.id,
        answers: mergeAnswers(choices, response.answers as JsonObject, {}, false),
      };
    const asked = questions.map((question) =>
      question.type === 'rating' ? { ...question, scale: RATING_SCALE } : question,
    );
    return {
      eligible: true,
      questionnaire: { id, slug, name, description, schema: { version: 1, questions: asked } },
      ...(draft && { in_progress: draft }),
    };
  }

  answer(site: SiteRef, slug: string, input: AnswerDto, context: Record<string, string>): Promise<object> {
    const isComplete = input.is_complete ?? true;
    if (!isComplete && !input.user_id) throw invalidField('user_id', 'user_id is required to save a draft');
    return this.identity.change(site, input.user_id || null, async ({ tx, now, userId }) => {
      const { id: questionnaireId, enabled, questions } = await findBySlug(tx, site, slug);
      if (!enabled) throw conflict('inactive', 'This questionnaire takes no more answers.');
      const draft = userId ? await findResponse(tx, site, questionnaireId, userId) : null;
      if (draft?.submittedAt)
        throw conflict('already_responded', 'This user has already answered this questionnaire.');

      const answers = asJson(
        mergeAnswers(questions, (draft?.answers ?? {}) as JsonObject, input.answers, isComplete),
      );
      const data = { answers, context, isDev: input.is_dev ?? false, submittedAt: isComplete ? now : null };
      const { id, createdAt } = await (draft
        ? tx.questionnaireResponse.update({ where: rowKey(draft), data })
        : tx.questionnaireResponse.create({
            data: { ...siteKey(site), questionnaireId, userId, ...data, createdAt: now },
          }));
      return { id, created_at: createdAt, was_submitted: isComplete };
    });
  }

  /** The user is then asked no questionnaire of the site again. */
  dismiss(site: SiteRef, sentUserId: string): Promise<Date> {
    return this.identity.change(site, sentUserId, async ({ tx, now, userId }) => {
      const dismissedAt = (await findAppUser(tx, site, userId))?.questionnairesDismissedAt ?? now;
      await tx.appUser.updateMany({
        where: { siteId: site.siteId, userId },
        data: { questionnairesDismissedAt: dismissedAt },
      });
      return dismissedAt;
    });
  }
}
