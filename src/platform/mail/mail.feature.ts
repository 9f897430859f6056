import { defineFeature } from '../features/feature.js';

export const mailContext = (id: string): string => `mail:${id}`;

const UNTIL_SENT = { retained: 'A waiting mail stays, encrypted, until it is sent or expires within a day.' };

export default defineFeature({
  tables: {
    outgoing_mails: {
      primaryKey: ['id'],
      export: { omitted: 'A waiting mail may hold a sign-in code or an invitation.' },
      erasure: { team: UNTIL_SENT, account: UNTIL_SENT },
      person: { beforeErasure: (tx, { id }) => tx.outgoingMail.deleteMany({ where: { personId: id } }) },
      secrets: { encrypted_message: mailContext },
    },
  },
});
