import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { textOf } from "../../src/hosts/notebook/export/markup";
import { renderMarkdown } from "../../src/hosts/notebook/export/markdown";
import { renderOutput } from "../../src/hosts/notebook/export/render-outputs";

const addresses = { link: (href) => href, image: () => undefined };
const render = (source, headings?) => renderMarkdown(source, addresses, headings);
const formulas = (source) =>
  [...render(source).matchAll(/<annotation[^>]*>([^]*?)<\/annotation>/g)].map(([, tex]) => textOf(tex).trim());
const display = (data) => renderOutput({ output_type: "display_data", data, metadata: {} }, addresses);

describe("maths", () => {
  it.each([
    ["$a_1 * b_2$ and $ c*d $", ["a_1 * b_2", "c*d"]],
    ["$$\nx\n- y < 2\n$$", ["x\n- y < 2"]],
    ["> $$\n> x\n> $$", ["x"]],
    ["| a |\n|---|\n| $|x|$ |", ["|x|"]],
    ["\\\\(x\\\\) and \\\\[y\\\\]", ["x", "y"]],
    ["\\begin{align}a &= b \\\\ c &= d\\end{align}", ["\\begin{align}a &= b \\\\ c &= d\\end{align}"]],
    ["It costs $5, and $x$ is unknown", ["x"]],
    ["`$a` and $b$ and `c$`", ["b"]],
  ])("is found in %j", (source, expected) => expect(formulas(source)).toEqual(expected));

  it.each([
    ["from $5 to $10", "from $5 to $10"],
    ["\\$x\\$", "$x$"],
    ["`$x$`", "$x$"],
    ["```\n$x$\n\n$$y$$\n```", "$x$\n\n$$y$$"],
    ["    $x < y$", "$x < y$"],
    ["one $\n\ntwo $", "one $\ntwo $"],
    ["formula0z $\\nosuch{$", "formula0z $\\nosuch{$"],
  ])("leaves %j as text", (source, text) => expect(textOf(render(source)).trim()).toBe(text));

  it("cannot break out of an attribute", () => {
    expect(render('<b title="$"><script>$">x</b>')).toBe('<p><b title="$&quot;&gt;&lt;script&gt;$">x</b></p>\n');
  });
});

it("anchors headings as JupyterLab does, each once", () => {
  const headings = [];
  expect(render("# Q & *A*\n## Notes\n## Notes", headings)).toContain('<h1 id="Q-&amp;-A">');
  expect(headings.map(({ id }) => id)).toEqual(["Q-&-A", "Notes", "Notes-2"]);
});

describe("the sanitiser", () => {
  it.each([
    ['<p onclick="x()" class="chart">a</p><script>x()</script><style>*{}</style>', "<p>a</p>"],
    ['<a href=" jav&#x09;ascript:x()">a</a>', "<a>a</a>"],
    ['<p style="position:fixed;background:URL(a.png);color:rgb(1,2,3)">a</p>', '<p style="color:rgb(1,2,3)">a</p>'],
    ['<p style="background:\\75rl(a.png)">a</p>', "<p>a</p>"],
    ['</div></main><meta http-equiv="refresh" content="0"><b>a', "<b>a</b>"],
    ['<img src="a.png" alt="<b>">', '<span class="missing" title="a.png">Picture: &lt;b&gt;</span>'],
  ])("cleans %s", (html, clean) => expect(display({ "text/html": html })).toBe(`<div class="markup">${clean}</div>`));

  it("lets no mixture of markup and maths make a script or a handler", () => {
    const pieces = [
      "<",
      ">",
      '"',
      "$",
      "`",
      "\n\n",
      "# ",
      "<script>",
      "<img src=x ",
      " onerror=x ",
      '<a title="',
      "<svg>",
      "</svg>",
      "<code>",
      "<xmp>",
      "<textarea>",
      "<!--",
      "&lt;",
      "![",
      "](x)",
    ];
    const isInert = (parts) => {
      const tags = render(parts.join(""), []).match(/<[^>]*>/g) ?? [];
      return tags.every((tag) => !/^<script|\son\w+=/.test(tag.replace(/"[^"]*"/g, "")));
    };
    fc.assert(fc.property(fc.array(fc.constantFrom(...pieces), { size: "medium", maxLength: 14 }), isInert), {
      seed: 1,
      numRuns: 2000,
    });
  });
});

describe("an output", () => {
  it("falls back to its text when its HTML was all script", () => {
    expect(textOf(display({ "text/html": "<script>x()</script>", "text/plain": "a <widget>" })).trim()).toBe(
      "a <widget>",
    );
  });

  it("keeps a drawing as a picture", () => {
    const html = display({ "text/html": "<p>a</p><svg><svg></svg><text>label</text></svg>" });
    expect(textOf(html)).toBe("a");
    expect(atob(/base64,([^"]*)/.exec(html)[1])).toBe(
      '<svg xmlns="http://www.w3.org/2000/svg"><svg></svg><text>label</text></svg>',
    );
  });

  it("shows a terminal's colours and the last state of a line", () => {
    const html = renderOutput(
      { output_type: "stream", name: "stdout", text: "1%\r100%\r\n\x1b[31m<red>\x1b[0m\n" },
      addresses,
    );
    expect(html).toBe('<pre class="stdout">\n100%\n<span class="ansi-red">&lt;red&gt;</span></pre>');
  });
});
