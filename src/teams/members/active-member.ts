/** For Prisma's `where`. A suspended member has no access, and gets no mail. */
export const ACTIVE_MEMBER = { suspendedAt: null };
