export function escapeHtml(text: string): string {
  return text.replace(/[&<>"]/g, (mark) => `&${{ "&": "amp", "<": "lt", ">": "gt", '"': "quot" }[mark]};`);
}

/** The text of HTML that has been through the sanitiser, which uses no entities but these four. */
export function textOf(html: string): string {
  const marks: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"' };
  return html.replace(/<[^>]*>/g, "").replace(/&(amp|lt|gt|quot);/g, (_, name: string) => marks[name]);
}

export const IMAGE_TYPES = ["image/svg+xml", "image/png", "image/jpeg", "image/gif", "image/webp"] as const;

/** The best picture in a bundle as a data URL. SVG goes the same way, because inside an <img> its scripts are dead. */
export function imageIn(bundle: Record<string, unknown>): { type: string; url: string } | undefined {
  for (const type of IMAGE_TYPES) {
    const form = bundle[type];
    if (typeof form !== "string") continue;
    const isMarkup = type === "image/svg+xml" && form.includes("<");
    const bytes = isMarkup ? Buffer.from(withNamespace(form)) : Buffer.from(form, "base64");
    return { type, url: `data:${type};base64,${bytes.toString("base64")}` };
  }
  return undefined;
}

function withNamespace(svg: string): string {
  return /<svg[^>]*\sxmlns=/.test(svg) ? svg : svg.replace("<svg", '<svg xmlns="http://www.w3.org/2000/svg"');
}
