import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { json } from './stand-in.js';

export function twilio() {
  const accounts = new Map();
  return {
    account() {
      const settings = {
        accountSid: `AC${randomBytes(16).toString('hex')}`,
        authToken: randomBytes(16).toString('hex'),
        from: '+15555550100',
      };
      const account = { settings, replies: [], refuse: () => null, requests: [], messages: [] };
      accounts.set(settings.accountSid, account);
      return account;
    },
    handle({ url, headers, body }) {
      const account = accounts.get(
        /^\/twilio\/2010-04-01\/Accounts\/(\w+)\/Messages\.json$/.exec(url.pathname)[1],
      );
      const { accountSid, authToken } = account.settings;
      if (headers.authorization !== `Basic ${btoa(`${accountSid}:${authToken}`)}`)
        return json(401, { code: 20003, message: 'Authenticate' });
      assert.equal(headers['content-type'], 'application/x-www-form-urlencoded');
      const fields = Object.fromEntries(new URLSearchParams(String(body)));
      assert.match(fields.To, /^\+\d{7,15}$/);
      assert.ok(!fields.From !== !fields.MessagingServiceSid, 'it needs one sender');
      assert.ok(
        fields.Body.length <= 1600 && !fields.Body.includes('\ufffd'),
        `the text has ${fields.Body.length} characters`,
      );
      account.requests.push(fields);
      return (
        account.replies.shift() ??
        account.refuse(fields.To) ??
        json(201, { sid: `SM${account.messages.push(fields)}` })
      );
    },
  };
}
