/** Children that are strings become text nodes, so nothing from a packet is ever parsed as markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

export function byId(id: string): HTMLElement {
  return document.getElementById(id)!;
}

export function themeColour(name: string): () => string {
  return () => getComputedStyle(document.documentElement).getPropertyValue(name);
}
