export const TARGETS = ['firstResponse', 'resolution'] as const;
export type Target = (typeof TARGETS)[number];

export const TARGET_NAMES: Record<Target, string> = {
  firstResponse: 'first response',
  resolution: 'resolution',
};
