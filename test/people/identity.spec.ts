import request from 'supertest';
import { HOUR, MINUTE, newAddress, useCopper } from '../support/copper.js';
import { openBoard, openPortal, signInByMail, signToken, titlesOf } from '../support/portal.js';

const copper = useCopper();
const inAnHour = () => Math.floor(copper.clock.now() / 1000) + 3600;
const cookiesOf = ({ headers }) => headers['set-cookie'].map((cookie) => cookie.split(';')[0]).join('; ');

describe("a site's token", () => {
  test('is refused unless this site has signed it, for a user, and it is still valid', async () => {
    const board = await openBoard(copper);
    const other = await openBoard(copper);
    const exp = inAnHour();
    const refused = {
      'has expired': board.tokenFor('a', { exp: exp - 3601 }),
      'in seconds': board.tokenFor('a', { exp: exp * 1000 }),
      'must have exp': board.tokenFor('a', { exp: undefined }),
      'not valid yet': board.tokenFor('a', { nbf: exp }),
      'must have sub': board.tokenFor(''),
      "user's id": board.tokenFor('a\0'),
      'has a property': board.tokenFor('a', { properties: { plan: {} } }),
      'is not signed': other.tokenFor('a'),
      HS256: signToken(board.secret, { sub: 'a', exp }, 'HS512'),
      'identity secret': signToken('', { sub: 'a', exp }, 'none'),
      "this site's": 'nonsense',
      "another site's": 'cps_unknown',
    };
    for (const [reason, token] of Object.entries(refused))
      await board.visitor().as(token).get('/roadmap').expect(401, new RegExp(reason));
    await (await openPortal(copper)).anyone.as(board.tokenFor('a')).get('/roadmap').expect(401);
    await board.anyone.page(`?token=${other.tokenFor('a')}`).expect(401);
    expect(await board.list('/people')).toEqual([]);
  });

  test('is told apart from what a client of 0.1.0 may send in the same header', async () => {
    const board = await openBoard(copper);
    const key = await board.team.addKey();
    for (const token of [board.team.token, key.key])
      expect(await board.visitor().as(token).data('/me')).toMatchObject({ signed_in: false });
    await (await openPortal(copper)).anyone.as('pk_live_123').get('/roadmap').expect(200);
  });

  test('keeps the profile up to date, and leaves what it does not mention', async () => {
    const board = await openBoard(copper);
    await board
      .user(7, {
        name: 'Seven',
        email: 'Seven@Example.com',
        locale: 'pt_BR',
        properties: { revenue: 9, plan: 'pro' },
      })
      .data('/me');
    await board.user('7', { name: null, email: 'nobody', properties: { plan: null } }).data('/me');
    await board.user('7', { email: 'claimed@example.com', email_verified: false }).data('/me');
    expect(await board.list('/people')).toMatchObject([
      { externalId: '7', name: 'Seven', email: 'seven@example.com', emailVerified: true, language: 'pt' },
    ]);
    expect((await board.personOf(7)).properties).toEqual({ revenue: 9 });
  });

  test('of the old secret works during the overlap only', async () => {
    const board = await openBoard(copper);
    const old = board.user('a', { exp: inAnHour() + 86_400 });
    const { secret } = await board.ok('post', '/portal/identity-secret', { graceHours: 2 });
    const current = board.anyone.as(signToken(secret, { sub: 'a', exp: inAnHour() + 86_400 }));
    for (const user of [old, current]) await user.get('/me').expect(200);
    copper.clock.advance(2 * HOUR);
    await old.get('/me').expect(401);

    const cookie = cookiesOf(
      await board.anyone
        .page(`?token=${signToken(secret, { sub: 'a', name: 'Ay', exp: inAnHour() })}`)
        .expect(303),
    );
    await board.anyone.with({ cookie }).page().expect(/>Ay</);
    await board.ok('post', '/portal/identity-secret', { graceHours: 0 });
    await current.get('/me').expect(401);
    await board.anyone
      .with({ cookie })
      .page()
      .expect(/>Sign in/);
  });

  test('signs in on a page, and asks first if the browser has done something', async () => {
    const board = await openBoard(copper);
    const home = `/p/${board.publicSlug}`;
    await board.anyone
      .page(`/ideas?sort=new&token=${board.tokenFor('a')}`)
      .expect(303)
      .expect('location', `${home}/ideas?sort=new`);

    const browser = board.visitor();
    await browser.send('/feedback', { title: 'My secret' });
    const asked = await browser
      .page(`/feedback?token=${board.tokenFor('b', { name: 'Bee' })}`)
      .expect(200, /Continue as Bee/);
    expect(await board.user('b').data('/feedback')).toEqual([]);
    const action = /action="([^"]+)"/.exec(asked.text)[1].replaceAll('&amp;', '&');
    const post = () => request(copper.url).post(action).set('cookie', `copper_visitor=${browser.id}`);
    await post().set('origin', 'https://evil.example').expect(403);
    const cookie = cookiesOf(await post().expect(303).expect('location', `${home}/feedback`));
    await board.anyone
      .with({ cookie })
      .page('/feedback')
      .expect(/My secret/);

    await request(board.pageUrl).post('/sign-out').set('cookie', cookie).expect(303);
    expect((await board.anyone.with({ cookie }).page('/feedback')).text).not.toContain('My secret');
    await board.anyone.page('/sign-in?return=//evil.example').expect(400);
  });
});

describe('proving an identity', () => {
  test("merges the visitor, whose id then opens nothing, also for the browser's next user", async () => {
    const board = await openBoard(copper);
    const item = await board.addItem();
    const browser = board.visitor();
    const thread = await browser.send('/feedback', { title: 'Help', client_message_id: '1' });
    const idea = await browser.propose();
    await browser.vote(item);
    const first = board.user('first');
    await first.send('/feedback', { title: 'Earlier', client_message_id: '1' });
    await first.vote(item);
    await first.voteOnIdea(idea);
    await board.publish({ itemId: item.id });

    expect(titlesOf(await browser.as(board.tokenFor('first')).data('/feedback'))).toEqual([
      'Earlier',
      'Help',
    ]);
    expect(await first.data('/roadmap')).toMatchObject([{ vote_count: 1, user_vote: 'up' }]);
    expect(await first.data('/ideas')).toMatchObject([{ vote_count: 1, is_own: true }]);
    expect((await first.data('/notifications')).notifications).toHaveLength(1);
    for (const next of [browser, browser.as(board.tokenFor('second'))]) {
      await next.get(`/feedback/${thread.id}`).expect(404);
      expect([await next.data('/feedback'), await next.data('/me/activity')]).toEqual([[], []]);
      expect(await next.data('/roadmap')).toMatchObject([{ user_vote: null }]);
    }
  });

  test("ends the visitor's open stream", async () => {
    const board = await openBoard(copper);
    const browser = board.visitor();
    const { id } = await browser.send('/feedback', { title: 'Help' });
    const stream = await fetch(
      `${copper.url}/api/v1/projects/${board.publicSlug}/feedback/${id}/stream?user_id=${browser.id}`,
    );
    await browser.as(board.tokenFor('a')).data('/me');
    await board.ok('post', `/feedback/${id}/messages`, { message: 'For the account only.' });
    expect(await stream.text()).not.toContain('account only');
  });

  test('keeps counts true while votes, merges and erasures race', async () => {
    const board = await openBoard(copper);
    const item = await board.addItem();
    const ideas = [await board.visitor().propose(), await board.visitor().propose()];
    const erased = await board.ok('post', '/people', { externalId: 'gone' });
    const replies = await Promise.all([
      ...Array.from({ length: 12 }, async (_, index) => {
        const browser = board.visitor();
        await browser.vote(item);
        const user = browser.as(board.tokenFor(`user ${index % 4}`));
        return Promise.all([
          browser.post(`/ideas/${ideas[index % 2].id}/vote`, { vote_type: 'up' }),
          user.get('/me'),
          user.get('/me'),
        ]);
      }),
      board.post(`/ideas/${ideas[0].id}/merge`, { itemId: item.id }),
      board
        .post(`/roadmap-items/${item.id}/votes`, { personId: erased.id })
        .then(() => board.delete(`/people/${erased.id}`)),
    ]);
    expect(
      replies
        .flat()
        .filter(({ status }) => status >= 300)
        .map(({ text }) => text),
    ).toEqual([]);
    expect(await board.list('/people?anonymous=false')).toHaveLength(4);
    expect((await board.list('/portal/items'))[0].upvotes).toBe(
      (await board.list(`/roadmap-items/${item.id}/votes`)).length,
    );
    expect((await board.read(`/ideas/${ideas[1].id}`)).upvotes).toBe(
      (await board.list(`/ideas/${ideas[1].id}/votes`)).length,
    );
  });

  test('by mail and by token gives one person, but two users who share an address stay two', async () => {
    const board = await openBoard(copper);
    const email = newAddress();
    const phone = await signInByMail(copper, board.visitor(), email);
    await phone.send('/feedback', { title: 'From my phone' });
    expect(await board.user('liar', { email, email_verified: false }).data('/feedback')).toEqual([]);
    expect(titlesOf(await board.user('a', { email }).data('/feedback'))).toEqual(['From my phone']);
    expect(await board.user('b', { email }).data('/feedback')).toEqual([]);
    expect(await phone.data('/me')).toMatchObject({ external_id: 'a' });

    await board.user('a', { email: newAddress() }).data('/me');
    await phone.get('/me').expect(401);
  });
});

describe('a mailed code', () => {
  async function ask(board, visitor, email) {
    await visitor.send('/sign-in', { email });
    const { text } = await copper.mailTo(email);
    return { code: /(?<=: )\d{6}/.exec(text)[0], link: /http\S+/.exec(text)[0] };
  }

  test('works once, for its own site, within 15 minutes and five tries', async () => {
    const board = await openBoard(copper);
    const email = newAddress();
    const redeem = (code, portal = board) => portal.visitor().post('/sign-in/code', { email, code });
    const guessed = await ask(board, board.anyone, email);
    await Promise.all(Array.from({ length: 8 }, () => redeem('wrong').expect(401)));
    await redeem(guessed.code).expect(401);

    const late = await ask(board, board.anyone, email);
    copper.clock.advance(16 * MINUTE);
    await redeem(late.code).expect(401);

    const { code } = await ask(board, board.anyone, email);
    const other = await openBoard(copper);
    await redeem(code, other).expect(401);
    const replies = await Promise.all([redeem(` ${code}`), redeem(code)]);
    expect(replies.map(({ status }) => status).sort()).toEqual([200, 401]);

    const { token } = replies.find(({ ok }) => ok).body.data;
    await other.anyone.as(token).get('/me').expect(401);
    await board.anyone.as(token).send('/sign-out');
    await board.anyone.as(token).get('/me').expect(401);
  });

  test('is sent to an address five times an hour, and not at all where the team has turned that off', async () => {
    const board = await openBoard(copper);
    const email = newAddress();
    const replies = await Promise.all(
      Array.from({ length: 7 }, () => board.anyone.post('/sign-in', { email })),
    );
    expect(replies.filter(({ status }) => status === 429)).toHaveLength(2);
    await board.configure({ emailSignIn: false });
    await board.anyone.post('/sign-in', { email: newAddress() }).expect(403);
  });

  test('has a link that merges the visitor who asked, and never the one who opens it', async () => {
    const board = await openBoard(copper);
    const asker = board.visitor();
    const victim = board.visitor();
    await asker.send('/feedback', { title: 'Asked' });
    await victim.send('/feedback', { title: 'Private' });
    const { link } = await ask(board, asker, newAddress());
    await request(link)
      .get('')
      .expect(200, /<form method="post">/);
    expect(await board.list('/people?anonymous=false')).toEqual([]);

    const cookie = cookiesOf(
      await request(link).post('').set('cookie', `copper_visitor=${victim.id}`).expect(303),
    );
    const { text } = await board.anyone.with({ cookie }).page('/feedback');
    expect([text.includes('Asked'), text.includes('Private')]).toEqual([true, false]);
    await request(link)
      .post('')
      .expect(401, /has been used/);
  });
});
