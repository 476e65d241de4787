// The app's languages. English is the text in the code; the others come from the `djangojs` catalogue.

export const LANGUAGES = { en: "English", pl: "Polski", ru: "Русский" };
// The order of the plural forms in Polish and Russian catalogues.
const FORMS = ["one", "few", "many"];

export let language = "en";
let catalogue = {};
let plurals = new Intl.PluralRules("en");

export async function speak(wanted) {
  const code = wanted in LANGUAGES ? wanted : "en";
  if (code === language) return;
  try {
    catalogue = code === "en" ? {} : await (await fetch(`/field/words/${code}.json`)).json();
  } catch {
    return;
  }
  language = document.documentElement.lang = code;
  plurals = new Intl.PluralRules(code);
}

export function number(value) {
  const text = String(Math.round(value * 100) / 100).replace("-", "−");
  return language === "en" ? text : text.replace(".", ",");
}

const filled = (text, values) =>
  text.replace(/\{(\w+)\}/g, (_, name) => (typeof values[name] === "number" ? number(values[name]) : values[name]));

export function gettext(text, values = {}) {
  const found = catalogue[text];
  return filled((Array.isArray(found) ? found[0] : found) || text, values);
}

/** The text names the number as `{count}`. */
export function ngettext(one, many, count, values = {}) {
  const forms = catalogue[one];
  const found = Array.isArray(forms) && forms[FORMS.indexOf(plurals.select(count))];
  return filled(found || (count === 1 ? one : many), { count, ...values });
}
