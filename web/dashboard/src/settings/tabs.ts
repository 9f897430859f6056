export const SETTINGS_TABS = [
  { name: 'team', label: 'Team', needs: 'team:read' },
  { name: 'members', label: 'Members', needs: 'members:read' },
  { name: 'keys', label: 'API keys', needs: 'personal-keys:manage' },
  { name: 'webhooks', label: 'Webhooks', needs: 'webhooks:write' },
  { name: 'audit', label: 'Audit log', needs: 'audit:read' },
  { name: 'account', label: 'Account', needs: 'team:read' },
  { name: 'security', label: 'Security', needs: 'team:read' },
] as const;
