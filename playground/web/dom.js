// Elements are made only here, from nodes and strings, so no text is ever read as markup.

export const $ = (id) => document.getElementById(id);

export function el(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

export const button = (text, onclick, properties) => el("button", { type: "button", onclick, ...properties }, text);

export const count = (n, noun) => `${n.toLocaleString("en")} ${noun}${n === 1 ? "" : "s"}`;

// Makes the tabs of a list work by mouse and arrow keys. Gives a function that selects one by its id.
export function tabs(list, onSelect) {
  const all = [...list.querySelectorAll("[role=tab]")];
  const select = (id) => {
    for (const tab of all) {
      const chosen = tab.id === id;
      [tab.ariaSelected, tab.tabIndex, $(tab.getAttribute("aria-controls")).hidden] = [chosen, chosen ? 0 : -1, !chosen];
    }
    onSelect(id);
  };
  for (const tab of all) {
    tab.onclick = () => select(tab.id);
    tab.onkeydown = (event) => {
      const shown = all.filter((other) => !other.hidden);
      const at = shown.indexOf(tab);
      const to = { ArrowLeft: at - 1, ArrowRight: (at + 1) % shown.length, Home: 0, End: -1 }[event.key];
      if (to === undefined) return;
      event.preventDefault();
      shown.at(to).focus();
      select(shown.at(to).id);
    };
  }
  return select;
}
