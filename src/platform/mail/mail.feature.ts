import { accountTie } from '../copies/ties.js';
import { defineFeature } from '../features/feature.js';

export const mailContext = (id: string): string => `mail:${id}`;

export default defineFeature({
  tables: {
    outgoing_mails: {
      primaryKey: ['id'],
      export: { omitted: 'A waiting mail may hold a sign-in code or an invitation.' },
      erasure: {
        team: (tx, teamId) => tx.outgoingMail.deleteMany({ where: { teamId } }),
        account: (tx, { email }) =>
          tx.outgoingMail.deleteMany({ where: { ties: { has: accountTie(email) } } }),
      },
      secrets: { encrypted_message: mailContext },
    },
  },
});
