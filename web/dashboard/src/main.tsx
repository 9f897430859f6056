import { QueryClientProvider } from '@tanstack/react-query';
import { createRoot } from 'react-dom/client';
import { queryClient } from './api/queries';
import { App } from './shell/App';
import { CrashBoundary } from './shell/CrashBoundary';
import { applyTheme } from './shell/preferences';
import './styles/base.css';
import './styles/controls.css';
import './styles/layout.css';
import './styles/data.css';
import './styles/tables.css';
import './styles/charts.css';
import './styles/planning.css';

applyTheme();
createRoot(document.getElementById('root') as HTMLElement).render(
  <CrashBoundary>
    <QueryClientProvider client={queryClient}>
      <App />
    </QueryClientProvider>
  </CrashBoundary>,
);
