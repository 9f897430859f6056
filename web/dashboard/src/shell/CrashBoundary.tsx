import { Component, type ReactNode } from 'react';
import { BASE_PATH } from '../api/base-path';
import { AuthLayout } from '../auth/AuthLayout';

/** Without it, a fault in one view would leave a blank page. */
export class CrashBoundary extends Component<{ children: ReactNode }> {
  override state = { hasCrashed: false };

  static getDerivedStateFromError() {
    return { hasCrashed: true };
  }

  override render() {
    if (!this.state.hasCrashed) return this.props.children;
    return (
      <AuthLayout title="This page could not be shown">
        <a href={`${BASE_PATH}/`}>Start again from the overview</a>
      </AuthLayout>
    );
  }
}
