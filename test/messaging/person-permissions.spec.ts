import { useMessaging } from '../support/messaging.js';

const { open } = await useMessaging();

test("a key needs people:read to put a person's details into a message or a preview", async () => {
  const site = await open();
  const { personId } = await site.browser({ visitor: site.user('ada', { email: 'ada@example.com' }) });
  const withScopes = async (...scopes) => site.as((await site.team.addKey({ scopes })).key);
  const sender = await withScopes('messages:write');
  const personal = { text: '{{ person.email }}', vars: {} };
  const to = { all: true };

  await sender.post('/messages/preview', { text: 'Hello', personId }).expect(403);
  await sender.post('/messages', { to, ...personal }).expect(403);
  await sender.post('/message-templates', { key: 'own', text: personal.text }).expect(403);
  await sender
    .post('/sequences', { name: 'Tips', trigger: 'subscribed', steps: [{ delayDays: 1, ...personal }] })
    .expect(403);

  await site.ok('post', '/message-templates', { key: 'hello', text: 'Hello, {{ person.name }}. {{ news }}' });
  await sender.post('/messages', { to, template: 'hello', vars: { news: 'It is here.' } }).expect(201);
  await sender
    .post('/messages', { to, text: 'One person has {{ what }}', vars: { what: 'asked' } })
    .expect(201);
  const both = await withScopes('messages:write', 'people:read');
  expect((await both.ok('post', '/messages/preview', { ...personal, personId })).html).toContain(
    'ada@example.com',
  );
});
