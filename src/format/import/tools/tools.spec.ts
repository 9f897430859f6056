import { zip } from '../../../../test/support/files.js';
import { readFiles } from '../../../../test/support/reading.js';

const lines = (...rows) => rows.join('\n');
const json = JSON.stringify;

const EXPORTS = [
  [
    'Jira',
    'Jira.csv',
    lines(
      'Summary,Issue key,Issue id,Status,Priority,Resolution,Created,Resolved,Votes,Labels,Labels,Description,Security Level,Status Category',
      'Lamp,SHOP-1,10001,Closed,Highest,Done,04/Mar/26 9:12 AM,05/Mar/26 9:12 AM,7,web,internal,"h2. Steps\n# *Draw*",,Done',
      'Shade,SHOP-2,10002,Closed,Low,Cannot Reproduce,04/Mar/26 9:12 AM,05/Mar/26 9:12 AM,0,,,,,Done',
      'Bulb,SHOP-3,10003,QA,Low,,04/Mar/26 9:12 AM,,0,,,,Staff only,In Progress',
      'Plug,SHOP-4,10004,Done,Low,,04/Mar/26 9:12 AM,,0,,,,,Done',
    ),
    [
      {
        status: 'completed',
        priority: 'critical',
        date: '2026-03-04',
        importedVotes: 7,
        tags: ['web', 'internal'],
        description: '## Steps\n\n1. **Draw**',
        private: false,
      },
      { status: 'paused', sourceStatus: 'Cannot Reproduce' },
      { status: 'in-progress', sourceStatus: 'QA', private: true },
      { status: 'completed' },
    ],
    ['status_not_shipped'],
  ],
  [
    'Linear',
    'export.csv',
    lines(
      'ID,Team,Title,Description,Status,Estimate,Priority,Labels,Cycle Number,Created,Started,Completed,Canceled,Archived',
      'ENG-1,Shop,Lamp,\'- [ ] Draw,Baking,,No priority,"web, app",,2026-03-04T09:00:00.000Z,2026-03-05T09:00:00.000Z,,,',
      'ENG-2,Shop,Shade,,Out the door,,Urgent,,,Wed Mar 04 2026 09:00:00 GMT+0000 (GMT),,2026-03-06T09:00:00.000Z,,2026-09-06T09:00:00.000Z',
    ),
    [
      { status: 'in-progress', priority: null, tags: ['web', 'app'], description: '- [ ] Draw' },
      { status: 'completed', priority: 'critical', date: '2026-03-04', private: false },
    ],
  ],
  [
    'Trello',
    'board.csv',
    lines(
      'Card ID,Card Name,Card URL,Card Description,Labels,Vote Count,List Name,Archived,Due Complete',
      'c1,Lamp,https://trello.example/c/1,Text,"web (green), v2 (beta) (red_dark), (blue)",3,Doing,false,false',
      'c2,Shade,https://trello.example/c/2,,,0,To Do,true,false',
      'c3,Bulb,https://trello.example/c/3,,,0,To Do,false,true',
    ),
    [
      { title: 'Lamp', status: 'in-progress', tags: ['web', 'v2 (beta)'], importedVotes: 3, private: false },
      { status: 'paused', private: true },
      { status: 'completed' },
    ],
    ['status_given_up'],
  ],
  [
    'Trello',
    'board.json',
    json({
      name: 'Shop',
      lists: [
        { id: 'l1', name: 'Doing' },
        { id: 'l2', name: 'Done', closed: true },
      ],
      cards: [
        {
          id: 'c1',
          name: 'Lamp',
          desc: 'Text',
          idList: 'l1',
          labels: [{ name: 'a, b' }, { name: '', color: 'red' }],
          badges: { votes: 2 },
        },
        { id: 'c2', name: 'Shade', idList: 'l2' },
      ],
      checklists: [
        {
          idCard: 'c1',
          name: 'Steps',
          checkItems: [
            { name: 'Cast', pos: 2 },
            { name: 'Draw', pos: 1, state: 'complete' },
          ],
        },
      ],
    }),
    [
      {
        status: 'in-progress',
        tags: ['a, b'],
        importedVotes: 2,
        description: 'Text\n\n### Steps\n\n- [x] Draw\n- [ ] Cast',
      },
      { status: 'completed', private: true },
    ],
  ],
  [
    'Asana',
    'Shop.csv',
    lines(
      'Task ID,Created At,Completed At,Last Modified,Name,Section/Column,Tags,Notes',
      '11,2026-02-01,2026-03-05,2026-03-05,Lamp,To do,"web,app",Text',
      '12,2026-02-01,,2026-03-05,Shade,Doing,,',
    ),
    [
      { status: 'completed', date: '2026-02-01', tags: ['web', 'app'], description: 'Text' },
      { status: 'in-progress' },
    ],
  ],
  [
    'GitHub',
    'View 1.tsv',
    lines(
      'Title\tURL\tAssignees\tStatus\tLabels',
      '"Big" lamp\thttps://github.com/o/r/issues/1\t\tIn Progress\tweb, app',
      'Shade\t\t\tTodo\t',
    ),
    [{ title: '"Big" lamp', status: 'in-progress', tags: ['web', 'app'] }, { status: 'proposed' }],
  ],
  [
    'GitHub',
    'issues.json',
    json([
      {
        number: 1,
        title: 'Lamp',
        body: 'A\r\nB',
        state: 'CLOSED',
        stateReason: 'COMPLETED',
        labels: [{ name: 'web' }],
        createdAt: '2026-03-04T09:00:00Z',
        reactionGroups: [{ content: 'THUMBS_UP', users: { totalCount: 9 } }],
      },
      { number: 2, title: 'Shade', body: '', state: 'CLOSED', stateReason: 'NOT_PLANNED', labels: [] },
      { number: 3, title: 'Bulb', body: '', state: 'OPEN', stateReason: 'REOPENED', labels: [] },
    ]),
    [
      { status: 'completed', description: 'A\nB', tags: ['web'], date: '2026-03-04', importedVotes: 9 },
      { status: 'paused' },
      { status: 'proposed' },
    ],
    ['status_given_up'],
  ],
  [
    'GitHub',
    'project.json',
    json({
      items: [
        {
          id: 'PVTI_1',
          status: 'Done',
          priority: 'P1',
          content: { type: 'DraftIssue', title: 'Lamp', body: 'Text' },
        },
      ],
      totalCount: 31,
    }),
    [{ title: 'Lamp', status: 'completed', priority: 'high', description: 'Text' }],
    ['export_incomplete'],
  ],
  [
    'GitLab',
    'issues.csv',
    lines(
      'Title,Description,Issue ID,URL,State,Confidential,Created At (UTC),Labels',
      'Lamp,Text,1,https://gitlab.example/g/p/-/issues/1,Closed,No,2026-03-04 09:00:00,"web,app"',
      'Shade,,2,https://gitlab.example/g/p/-/issues/2,Open,Yes,2026-03-04 09:00:00,',
    ),
    [
      { status: 'completed', private: false, date: '2026-03-04', tags: ['web', 'app'] },
      { status: 'proposed', private: true },
    ],
  ],
  [
    'Fider',
    'posts.csv',
    lines(
      'number,title,description,created_at,votes_count,status,tags',
      '1,Lamp,Text,2026-03-04T09:00:00Z,12,started,"web, app"',
      '2,Shade,,2026-03-04T09:00:00Z,1,declined,',
    ),
    [{ status: 'in-progress', importedVotes: 12, tags: ['web', 'app'] }, { status: 'paused' }],
    ['status_given_up'],
  ],
  [
    'Canny',
    'posts.csv',
    lines(
      'title,details,status,score,created',
      'Lamp,Text,under review,40,2026-03-04T09:00:00Z',
      'Shade,,closed,2,2026-03-04T09:00:00Z',
    ),
    [{ status: 'proposed', importedVotes: 40, description: 'Text' }, { status: 'paused' }],
  ],
  [
    'Canny',
    'posts.json',
    json({
      hasMore: false,
      posts: [
        {
          id: '553c3ef8b8cdcd1501ba1238',
          title: 'Lamp',
          details: '',
          score: 3,
          status: 'complete',
          board: { name: 'Staff', isPrivate: true },
          tags: [{ name: 'web' }],
        },
      ],
    }),
    [{ status: 'completed', importedVotes: 3, private: true, tags: ['web'] }],
  ],
  [
    'Featurebase',
    'posts.csv',
    lines(
      'Title,Content,Upvote Count,Date,Status',
      'Lamp,<p>A <b>bright</b> one</p>,10,2026-03-04,In Review',
    ),
    [{ status: 'proposed', importedVotes: 10, description: 'A **bright** one' }],
  ],
  [
    'Productboard',
    'features.csv',
    lines(
      'entity_name,entity_type,status_name,description',
      'Lamp,feature,New idea,Text',
      'Shade,feature,Released,',
    ),
    [{ title: 'Lamp', status: 'proposed' }, { status: 'completed' }],
  ],
];

test.each(EXPORTS.map(([tool, name, text, items, codes = []]) => ({ tool, name, text, items, codes })))(
  '$tool: $name',
  async ({ tool, name, text, items, codes }) => {
    expect(await readFiles({ [name]: text }, { publish: true })).toMatchObject({
      tools: [tool],
      items,
      codes,
    });
  },
);

test.each(EXPORTS)(
  '%s: %s is published unasked only if it is a feedback board',
  async (tool, name, text, [first]) => {
    const { items } = await readFiles({ [name]: text });
    if (['Canny', 'Fider', 'Featurebase'].includes(tool))
      expect(items[0].private).toBe(first.private ?? false);
    else expect(items.filter((item) => !item.private)).toEqual([]);
  },
);

test.each([
  ['public', [false, true]],
  ['org', [true, true]],
  ['private', [true, true]],
])('a Trello board whose permission level is %s', async (permissionLevel, expected) => {
  const cards = [{ name: 'Lamp' }, { name: 'Shade', closed: true }];
  const { items } = await readFiles({ 'a.json': json({ prefs: { permissionLevel }, lists: [], cards }) });
  expect(items.map((item) => item.private)).toEqual(expected);
});

test('a score is a number of votes only in Canny', async () => {
  const { items, tools } = await readFiles({ 'rice.csv': 'title,status,score\nLamp,paused,40' });
  expect([tools, items[0].importedVotes]).toEqual([[], undefined]);
});

describe('Notion', () => {
  const id = (digit) => String(digit).repeat(32);
  const table = lines(
    '\uFEFFIdea,Status,Owner notes,Private,Date',
    'Lamp: big,Done,"Ask\n\nlegal",No,"March 4, 2026 → March 9, 2026"',
    'Shade,Paused,,Yes,',
    'Shade,Done,,No,',
    'Bulb,Paused,,No,',
  );
  const files = {
    [`Home ${id(1)}.md`]: '# Home\n\nOur plans',
    [`Home/Plan ${id(2)}.csv`]: 'Idea,Status\nBulb,Paused',
    [`Home/Plan ${id(2)}_all.csv`]: table,
    [`Home/Plan/Lamp big ${id(3)}.md`]:
      '# Lamp: big\n\nStatus: Done\nOwner notes: Ask\n\nlegal\nPrivate: No\n\nA bright one.\n',
    [`Home/Plan/Lamp big/Meeting ${id(4)}.md`]: '# Meeting\n\nBudget',
    [`Home/Plan/Shade ${id(5)}.md`]: '# Shade\n\nStatus: Done\nPrivate: No\n\nThe public one.',
    [`Home/Plan/Shade ${id(6)}.md`]: '# Shade\n\nStatus: Paused\nPrivate: Yes\n\nThe private one.',
    'Home/Plan/Lamp big/sketch.png': 'x',
  };

  test('a row and its page are one item, without the properties, and other pages are none', async () => {
    expect(
      await readFiles({ 'Export.zip': zip({ 'Part-1.zip': zip(files) }) }, { publish: true }),
    ).toMatchObject({
      tools: ['Notion'],
      items: [
        { slug: 'lamp-big', status: 'completed', date: '2026-03-04', description: 'A bright one.' },
        { slug: 'shade', private: true, description: 'The private one.' },
        { slug: 'shade-2', private: false, description: 'The public one.' },
        { slug: 'bulb', description: '' },
      ],
      codes: [],
    });
  });

  test('its rows and its pages are not published unasked', async () => {
    const name = `Home/Plan/Shade ${id(5)}.md`;
    const { items } = await readFiles({ 'Export.zip': zip(files) });
    expect(items.map((item) => item.private)).toEqual([true, true, true, true]);
    expect((await readFiles({ [name]: files[name] })).items).toMatchObject([{ private: true }]);
  });

  test('a page without its table is read by its own properties', async () => {
    const name = `Home/Plan/Shade ${id(6)}.md`;
    expect((await readFiles({ [name]: files[name] })).items).toMatchObject([
      { slug: 'shade', status: 'paused', private: true, description: 'The private one.' },
    ]);
  });
});
