/** A form of a site. `post` gives a request that is not yet sent, and `take` sends JSON and gives what was stored. */
export async function addForm(copper, site, settings = {}) {
  const form = await site.ok('post', '/forms', { name: 'Contact', recipients: [], ...settings });
  const list = (query = '') => site.list(`/forms/${form.id}/submissions${query}`);
  const post = (body?) => copper.api.post(`/f/${form.id}`, body);
  return {
    ...form,
    list,
    post,
    configure: (changes) => site.ok('patch', `/forms/${form.id}`, changes),
    /** Sends bytes as they are. */
    raw: (type, body, headers = {}) =>
      fetch(`${copper.url}/f/${form.id}`, {
        method: 'POST',
        body,
        headers: { ...(type && { 'content-type': type }), ...headers },
        redirect: 'manual',
      }),
    async take(fields) {
      await post(fields).expect(200, { ok: true });
      return [...(await list()), ...(await list('?spam=true'))].sort((a, b) => (a.id < b.id ? 1 : -1))[0];
    },
  };
}

export const URL_ENCODED = 'application/x-www-form-urlencoded';
