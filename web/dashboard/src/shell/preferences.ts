/** Storage can be blocked or full, and nothing here is worth an error. */
export function savePreference(
  key: string,
  value: string | null,
  storage: 'localStorage' | 'sessionStorage' = 'localStorage',
): void {
  try {
    if (value === null) window[storage].removeItem(key);
    else window[storage].setItem(key, value);
  } catch {
    return;
  }
}

export function loadPreference(
  key: string,
  storage: 'localStorage' | 'sessionStorage' = 'localStorage',
): string | null {
  try {
    return window[storage].getItem(key);
  } catch {
    return null;
  }
}

export function applyTheme(theme = loadPreference('theme')): void {
  savePreference('theme', theme || null);
  document.documentElement.style.colorScheme = theme ?? '';
}
