import { Injectable } from '@nestjs/common';
import type { SiteRef, SiteScope } from '../../platform/access/scope.js';
import { Database, type Tx } from '../../platform/database/database.js';
import { rowKey, siteKey } from '../../platform/database/sql.js';
import { changedFields } from '../../platform/events/audit-event.js';
import {
  mapPage,
  NEWEST_FIRST,
  type Page,
  pageBy,
  type PageQuery,
  POSITION,
} from '../../platform/http/pagination.js';
import { conflict, invalidField, orNotFound } from '../../platform/http/problem.js';
import type { VersionCheck } from '../../platform/http/versioning.js';
import { checkSiteLimit } from '../../platform/limits/quota.service.js';
import { AuditedTransaction, nextVersion } from '../../sites/audited-transaction.js';
import { AnalyticsReader } from '../analytics-reader.js';
import { lockAnalytics } from '../analytics.store.js';
import { inDataMode } from '../events/event.js';
import { isChoice, valuesOf } from './answers.js';
import {
  type CreateQuestionnaireDto,
  type QuestionDto,
  type QuestionnaireDto,
  type QuestionnaireResponseDto,
  type QuestionnaireResultsDto,
  type ResponsesQuery,
  type ResultsQuery,
  toQuestionnaireDto,
  type UpdateQuestionnaireDto,
} from './questionnaire.dto.js';
import { type AnswerCount, countAnswers } from './questionnaires.store.js';

const MAX_QUESTIONNAIRES = 100;

const find = async (db: Tx, site: SiteRef, id: string) =>
  orNotFound(await db.questionnaire.findFirst({ where: { ...siteKey(site), id } }), 'questionnaire');

@Injectable()
export class QuestionnairesService {
  constructor(
    private readonly db: Database,
    private readonly audited: AuditedTransaction,
    private readonly reader: AnalyticsReader,
  ) {}

  async list(scope: SiteScope, query: PageQuery): Promise<Page<QuestionnaireDto>> {
    const rows = await pageBy(['slug', 'asc', POSITION.text], query, (page) =>
      this.db.questionnaire.findMany({ ...page, where: { ...page.where, ...siteKey(scope) } }),
    );
    return mapPage(rows, toQuestionnaireDto);
  }

  async get(scope: SiteScope, id: string): Promise<QuestionnaireDto> {
    return toQuestionnaireDto(await find(this.db, scope, id));
  }

  create(scope: SiteScope, input: CreateQuestionnaireDto): Promise<QuestionnaireDto> {
    const { slug, name } = input;
    return this.audited.run(scope, async ({ tx, now, audit }) => {
      const site = siteKey(scope);
      if (await tx.questionnaire.count({ where: { ...site, slug } }))
        throw conflict('slug_taken', `A questionnaire with the slug "${slug}" already exists.`);
      checkSiteLimit(await tx.questionnaire.count({ where: site }), MAX_QUESTIONNAIRES, 'questionnaires');
      const row = await tx.questionnaire.create({
        data: {
          ...site,
          ...input,
          questions: checkQuestions(input.questions),
          createdAt: now,
          updatedAt: now,
        },
      });
      await audit('questionnaire.created', row.id, { name, slug });
      return toQuestionnaireDto(row);
    });
  }

  update(
    scope: SiteScope,
    id: string,
    input: UpdateQuestionnaireDto,
    check: VersionCheck,
  ): Promise<QuestionnaireDto> {
    return this.audited.run(scope, async ({ tx, now, audit }) => {
      const before = await find(tx, scope, id);
      check(before.version);
      const data = { ...input, questions: input.questions && checkQuestions(input.questions) };
      await audit('questionnaire.updated', id, {
        name: before.name,
        fields: Object.keys(changedFields(before, data)),
      });
      return toQuestionnaireDto(
        await tx.questionnaire.update({ where: rowKey(before), data: { ...data, ...nextVersion(now) } }),
      );
    });
  }

  delete(scope: SiteScope, id: string, check: VersionCheck): Promise<void> {
    return this.audited.run(scope, async ({ tx, now, audit }) => {
      const row = await find(tx, scope, id);
      check(row.version);
      await lockAnalytics(tx, scope, now);
      await tx.questionnaire.delete({ where: rowKey(row) });
      await audit('questionnaire.deleted', id, { name: row.name });
    });
  }

  async listResponses(
    scope: SiteScope,
    id: string,
    query: ResponsesQuery,
  ): Promise<Page<QuestionnaireResponseDto>> {
    await find(this.db, scope, id);
    const select = {
      id: true,
      userId: true,
      answers: true,
      context: true,
      submittedAt: true,
      createdAt: true,
    };
    return pageBy(NEWEST_FIRST, query, (page) =>
      this.db.questionnaireResponse.findMany({
        ...page,
        select,
        where: { ...page.where, questionnaireId: id, ...inDataMode(query.dataMode) },
      }),
    );
  }

  results(
    scope: SiteScope,
    id: string,
    { dataMode = 'production' }: ResultsQuery,
  ): Promise<QuestionnaireResultsDto> {
    return this.reader.read(scope, async (tx) => {
      const { questions } = toQuestionnaireDto(await find(tx, scope, id));
      const withValues = questions.flatMap((question) => (question.type === 'text' ? [] : [question.id]));
      const counted = await countAnswers(tx, id, dataMode, withValues);
      const where = { questionnaireId: id, submittedAt: { not: null }, ...inDataMode(dataMode) };
      return {
        responses: await tx.questionnaireResponse.count({ where }),
        questions: questions.map((question) =>
          resultOf(
            question,
            counted.filter((each) => each.question === question.id),
          ),
        ),
      };
    });
  }
}

function resultOf(
  question: QuestionDto,
  counted: AnswerCount[],
): QuestionnaireResultsDto['questions'][number] {
  const countOf = (value: string | null) => counted.find((each) => each.value === value)?.count ?? 0;
  const counts = valuesOf(question).map((value) => ({ name: String(value), count: countOf(String(value)) }));
  const total = counts.reduce((sum, { count }) => sum + count, 0);
  const pointsOf = (value: number) =>
    question.type === 'rating' ? value : value >= 9 ? 100 : value <= 6 ? -100 : 0;
  const points = counts.reduce((sum, { name, count }) => sum + count * pointsOf(Number(name)), 0);
  const score = total === 0 || isChoice(question) ? null : Math.round((10 * points) / total) / 10;
  return { id: question.id, answers: countOf(null), counts, score };
}

function checkQuestions(questions: QuestionDto[]) {
  const checkDistinct = (entries: Array<{ id: string }>, path: string) => {
    const index = entries.findIndex(({ id }, place) => entries.findIndex((other) => other.id === id) < place);
    if (index >= 0) throw invalidField(`${path}[${index}].id`, `${path}[${index}].id is already used`);
  };
  checkDistinct(questions, 'questions');
  return questions.map((question, index) => {
    const { id, type, title, subtitle = null, required = false, multiline = false } = question;
    const options = (isChoice(question) ? (question.options ?? []) : []).map((option) => ({ ...option }));
    const path = `questions[${index}].options`;
    if (isChoice(question) && options.length < 2)
      throw invalidField(path, `${path} must have at least two entries`);
    checkDistinct(options, path);
    return { id, type, title, subtitle, required, multiline, options };
  });
}
