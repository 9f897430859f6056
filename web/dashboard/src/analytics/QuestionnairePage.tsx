import { useQuery } from '@tanstack/react-query';
import { api, call, S, type Schemas, type Site } from '../api/client';
import { usePaged } from '../api/queries';
import { useUrlState } from '../shell/url-state';
import { useSitePath } from '../sites/queries';
import { Bars } from '../ui/Bars';
import { Badge, Time } from '../ui/badges';
import { number, pluralize } from '../ui/format';
import { Panel } from '../ui/layout';
import { Empty, PagedResult, QueryResult } from '../ui/states';
import { DetailPage } from './DetailPage';
import { userName } from './EventTable';
import { BuildFilter } from './PeriodView';
import type { EventQuery } from './queries';

const ONE = `${S}/questionnaires/{id}` as const;

type Question = Schemas['QuestionDto'];

const labelOf = (question: Question | undefined, value: unknown) =>
  question?.options?.find(({ id }) => id === value)?.label ?? String(value);

export function QuestionnairePage({ site, id }: { site: Site; id: string }) {
  const path = { ...useSitePath(site), id };
  const [{ dataMode }] = useUrlState('dataMode');
  const query = { dataMode: dataMode as EventQuery['dataMode'] };
  const questionnaire = useQuery({
    queryKey: [path, 'questionnaire'],
    queryFn: () => call(api.GET(ONE, { params: { path } })),
  });
  const results = useQuery({
    queryKey: [path, 'results', query],
    queryFn: () => call(api.GET(`${ONE}/results`, { params: { path, query } })),
  });
  const responses = usePaged([path, 'responses', query], (cursor) =>
    call(api.GET(`${ONE}/responses`, { params: { path, query: { ...query, cursor, limit: 20 } } })),
  );
  return (
    <DetailPage
      site={site}
      tab={['questionnaires', 'Questionnaires']}
      query={questionnaire}
      titleOf={({ name }) => name}
      actionsOf={() => <BuildFilter />}
    >
      {({ questions }) => (
        <>
          <QueryResult query={results}>
            {(loaded) => (
              <div className="halves">
                {questions.map((question) => {
                  const {
                    answers = 0,
                    counts = [],
                    score = null,
                  } = loaded.questions.find((each) => each.id === question.id) ?? {};
                  return (
                    <Panel key={question.id} title={question.title}>
                      <p className="muted">
                        Answered in {number(answers)} of {pluralize(loaded.responses, 'response')}.
                        {score !== null &&
                          ` ${question.type === 'nps' ? 'Net Promoter Score' : 'Average'}: ${number(score)}.`}
                      </p>
                      <Bars
                        bars={counts.map(({ name, count }) => ({
                          label: labelOf(question, name),
                          name,
                          value: count,
                        }))}
                      />
                    </Panel>
                  );
                })}
              </div>
            )}
          </QueryResult>
          <Panel title="Responses">
            <PagedResult
              query={responses}
              empty={
                <Empty title="No responses yet">Show the questionnaire in your app to collect some.</Empty>
              }
            >
              {(rows) => (
                <ul className="feed">
                  {rows.map((response) => (
                    <Response key={response.id} response={response} questions={questions} />
                  ))}
                </ul>
              )}
            </PagedResult>
          </Panel>
        </>
      )}
    </DetailPage>
  );
}

function Response({
  response,
  questions,
}: {
  response: Schemas['QuestionnaireResponseDto'];
  questions: Question[];
}) {
  const { userId, answers, submittedAt, createdAt } = response;
  const placeOf = (id: string) => questions.findIndex((question) => question.id === id);
  return (
    <li>
      <div className="stack tight">
        <strong>
          {userId ? userName(userId) : 'No user id'} {!submittedAt && <Badge>Draft</Badge>}
        </strong>
        {Object.entries(answers)
          .sort(([a], [b]) => placeOf(a) - placeOf(b))
          .map(([id, answer]) => {
            const question = questions[placeOf(id)];
            return (
              <p key={id}>
                <span className="muted">{question?.title ?? 'A removed question:'}</span>{' '}
                {[answer]
                  .flat()
                  .map((value) => labelOf(question, value))
                  .join(', ')}
              </p>
            );
          })}
      </div>
      <Time at={submittedAt ?? createdAt} />
    </li>
  );
}
