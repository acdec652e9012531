// Makes the page match new HTML by changing only what differs, so that a finger on a button, the
// focus and the scroll position all survive. `data-key` says which elements are the same thing.

const keyOf = (node) => node.dataset?.key ?? "";

export function patch(element, html) {
  const template = document.createElement("template");
  template.innerHTML = html;
  patchChildren(element, template.content);
}

function patchChildren(old, fresh) {
  const spare = new Map();
  for (const node of old.childNodes) {
    const kind = `${node.nodeName} ${keyOf(node)}`;
    if (!spare.has(kind)) spare.set(kind, []);
    spare.get(kind).push(node);
  }
  const wanted = [...fresh.childNodes].map((node) => {
    const match = spare.get(`${node.nodeName} ${keyOf(node)}`)?.shift();
    if (match) patchNode(match, node);
    return match ?? node;
  });
  for (const nodes of spare.values()) nodes.forEach((node) => node.remove());
  // Elements are placed first, so that white space never makes one of them move.
  const elements = wanted.filter((node) => node instanceof Element);
  elements.forEach((node, index) => {
    if (old.children[index] !== node) old.insertBefore(node, old.children[index] ?? null);
  });
  let next = null;
  for (const node of wanted.reverse()) {
    const misplaced = node.parentNode !== old || node.nextSibling !== next;
    if (misplaced && !(node instanceof Element)) old.insertBefore(node, next);
    next = node;
  }
}

function patchNode(old, fresh) {
  if (!(old instanceof Element)) {
    if (old.nodeValue !== fresh.nodeValue) old.nodeValue = fresh.nodeValue;
    return;
  }
  if (old.isEqualNode(fresh)) return;
  for (const name of old.getAttributeNames()) {
    if (!fresh.hasAttribute(name)) old.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) {
    if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  }
  patchChildren(old, fresh);
}
