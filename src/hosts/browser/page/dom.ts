import { baseName } from "../../notebook/flow/paths";

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function button(label: string, action: () => unknown): HTMLButtonElement {
  return element("button", { type: "button", onclick: () => void action() }, label);
}

/** Text that a screen reader speaks whenever it changes. */
export function statusLine(): HTMLElement {
  const line = element("span", { className: "status" });
  line.setAttribute("role", "status");
  return line;
}

export function download(name: string, bytes: Uint8Array): void {
  const href = URL.createObjectURL(new Blob([bytes as BlobPart], { type: "application/octet-stream" }));
  element("a", { href, download: baseName(name) }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
