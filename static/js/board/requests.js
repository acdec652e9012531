// What a board tells the server.

const PATIENCE = 8_000;

// Resolves to the status and any error, or to status 0 if the server wasn't reached.
export async function post(url, body) {
  const giveUp = new AbortController();
  const timeout = setTimeout(() => giveUp.abort(), PATIENCE);
  try {
    const response = await fetch(url, {
      method: "POST",
      headers: { "Content-Type": "application/json", "X-CSRFToken": csrfToken() },
      body: JSON.stringify(body),
      signal: giveUp.signal,
      keepalive: true,
    });
    // An error that isn't ours, such as a proxy's, throws here.
    const error = response.ok ? null : (await response.json()).errors[0].message;
    return { status: response.status, error };
  } catch {
    return { status: 0, error: "The server can't be reached. Use the radio." };
  } finally {
    clearTimeout(timeout);
  }
}

// The cookie is newer than the page if somebody has signed in from another tab since.
const csrfToken = () =>
  document.cookie.match(/(?:^|; )csrftoken=([^;]+)/)?.[1] ??
  JSON.parse(document.body.getAttribute("hx-headers"))["X-CSRFToken"];
