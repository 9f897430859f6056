import { useQuery } from '@tanstack/react-query';
import { api, call } from '../api/client';
import { navigateTo, SESSION } from '../api/queries';

export function useSession() {
  return useQuery({
    queryKey: SESSION,
    staleTime: 60_000,
    async queryFn() {
      const state = await call(api.GET('/api/v1/auth/state'));
      const { user = null, teams = [] } = state.signedIn ? await call(api.GET('/api/v1/auth/whoami')) : {};
      return { ...state, user, teams };
    },
  });
}

export async function logOut(nextPath = '/login'): Promise<never> {
  await call(api.POST('/api/v1/auth/logout'));
  return navigateTo(nextPath);
}

/** Whether a risky change asks for the account's password. */
export function useAsksPassword(): boolean {
  const { user, ssoRequired } = useSession().data ?? {};
  return !!user?.hasPassword && !ssoRequired;
}
