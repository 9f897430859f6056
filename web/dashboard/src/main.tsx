import { QueryClientProvider } from '@tanstack/react-query';
import { createRoot } from 'react-dom/client';
import { Router } from 'wouter';
import { ignoreSecondPresses } from '../../shared/src/second-press';
import { BASE_PATH } from './api/base-path';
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
import './styles/timeline.css';
import './styles/commands.css';
import './styles/messages.css';
import './styles/analytics.css';
import '../../portal/public/markdown.css';

// The server also answers without the base path, as when it is opened directly and not through its proxy.
if (!`${location.pathname}/`.startsWith(`${BASE_PATH}/`))
  history.replaceState(null, '', BASE_PATH + location.pathname + location.search + location.hash);

applyTheme();
ignoreSecondPresses(window);
createRoot(document.getElementById('root') as HTMLElement).render(
  <CrashBoundary>
    <QueryClientProvider client={queryClient}>
      <Router base={BASE_PATH}>
        <App />
      </Router>
    </QueryClientProvider>
  </CrashBoundary>,
);
