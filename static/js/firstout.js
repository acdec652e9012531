// Behaviour that every page shares. The content security policy allows no inline script.

function warn(text) {
  const notices = document.getElementById("notices");
  if (!notices) return;
  const notice = Object.assign(document.createElement("div"), {
    className: "notice error",
    role: "alert",
    textContent: text,
  });
  notice.dataset.transient = "";
  notices.replaceChildren(notice);
}

document.addEventListener("htmx:sendError", () =>
  warn("The server can't be reached. What this page shows may be out of date."),
);
document.addEventListener("htmx:responseError", () =>
  warn("The server could not do that. What this page shows may be out of date."),
);
document.addEventListener("htmx:beforeSwap", (event) => {
  if (!event.detail.isError) document.querySelector("#notices [data-transient]")?.remove();
});

// data-confirm="…" on a form or its button asks first.
document.addEventListener(
  "submit",
  (event) => {
    const question = event.submitter?.dataset.confirm ?? event.target.dataset.confirm;
    if (question && !confirm(question)) {
      event.preventDefault();
      event.stopPropagation();
    }
  },
  true,
);

document.addEventListener("focusin", (event) => {
  if (event.target.matches("[data-select]")) event.target.select();
});

document.addEventListener("click", (event) => {
  for (const menu of document.querySelectorAll("details.menu[open]")) {
    if (!menu.contains(event.target)) menu.open = false;
  }
});
