/* One section of the course that is open in the catalog. */

import { h } from "../lib/dom.js";
import { announce } from "../lib/feedback.js";
import { dotted, formatCredits, formatList, idOf, nameOf } from "../lib/format.js";
import { icon } from "../lib/icons.js";
import { t } from "../lib/language.js";
import { isPast } from "../lib/time.js";
import { button, meetingTimes, perform, phrases, seatCount, userText } from "../lib/widgets.js";
import { rank, rankOf } from "./ballot.js";
import { addToCart } from "./cart.js";
import { conditionTags } from "./conditions.js";
import { openPicker } from "./picker.js";
import { creditChoices } from "./plan.js";
import {
  collisionsOf,
  enrolledSections,
  inLottery,
  isEnrolled,
  phase,
  sameCourse,
  sectionsOf,
  state,
} from "./state.js";
import { preview } from "./week.js";

/** @import {Course, Section} from "../lib/types.js" */

/**
 * Where the student already stands with the section, as a label and a tone; or null.
 * @param {Section} section
 */
function standing({ id }) {
  const place = state.me?.waitlisted.find(({ section }) => section === id);
  if (isEnrolled(id)) {
    return [t("state.enrolled"), "good"];
  }
  if (place) {
    return [t("state.place", { position: place.position }), "warn"];
  }
  if (inLottery([id]) || rankOf(id)) {
    return rankOf(id) ? [t("state.choice", { rank: rankOf(id) }), "accent"] : null;
  }
  return state.cart.add.map(idOf).includes(id) ? [t("state.in_cart"), "accent"] : null;
}

/**
 * The next step, which takes one press unless there is something to choose or to give up.
 * @param {Section} section
 * @returns {{verb: "add" | "swap" | "wait" | "rank", action: () => unknown}}
 */
export function nextStep(section) {
  const pick = () => openPicker(section);
  const plain =
    !section.components.length && !section.consent && creditChoices(section).length === 1;
  const change = { add: [section.id], drop: [] };
  const add = () => {
    addToCart(change);
    announce(t("cart.added", { name: nameOf(section) }));
  };
  if (inLottery([section.id])) {
    return { verb: "rank", action: plain && state.me ? () => rank(change) : pick };
  }
  if (section.free <= 0 && state.me && phase() === "open") {
    return { verb: "wait", action: pick };
  }
  const mine = [...enrolledSections(), ...sectionsOf(state.cart.add)];
  if (mine.some((other) => sameCourse(other, section))) {
    return { verb: "swap", action: pick };
  }
  return { verb: "add", action: plain ? add : pick };
}

/** @param {Section} section */
function actionButton(section) {
  const name = nameOf(section);
  const [status, tone] = standing(section) ?? [];
  if (status) {
    const label = [tone !== "warn" && icon("check"), status];
    return button(label, () => openPicker(section), `small status ${tone}`, {
      "aria-label": `${status}: ${name}`,
    });
  }
  const { verb, action } = nextStep(section);
  return button(t(`step.${verb}`), action, "small tinted", {
    "aria-label": t(`step.${verb}.label`, { name }),
  });
}

/**
 * @param {Section} section
 * @param {Course} course whose title and credits go without saying
 */
export function sectionRow(section, course) {
  const rivals = [...new Set(collisionsOf(section).map((other) => other.course))];
  const [show, hide] = [() => preview(section), () => preview(null)];
  /** @param {{currentTarget: HTMLElement}} event */
  const onclick = (event) => perform(event.currentTarget, () => openPicker(section));
  const previews = {
    onpointerenter: show,
    onpointerleave: hide,
    onfocusin: show,
    onfocusout: hide,
  };
  const facts = dotted(
    section.id,
    (section.components.length > 0 || section.link) && section.component,
    section.instructor,
    (course.components.length > 0 || formatCredits(section) !== formatCredits(course)) &&
      formatCredits(section),
    section.reserved.some(({ until }) => !isPast(until)) && t("section.reserved"),
    ...conditionTags(section),
  );
  return h(
    "li",
    {
      class: "section",
      key: section.id,
      "data-section": section.id,
      "data-stop": true,
      ...previews,
    },
    h(
      "button",
      { class: "link grow", type: "button", "aria-haspopup": "dialog", onclick },
      (course.titles_differ || section.title !== course.title) &&
        userText(section.title, "own-title"),
      meetingTimes(section),
      h("span", { class: "detail muted" }, phrases(facts)),
      rivals.length > 0 &&
        h(
          "span",
          { class: "detail text-bad" },
          t("section.collides", { names: formatList(rivals) }),
        ),
    ),
    h("div", { class: "section-side" }, seatCount(section), actionButton(section)),
  );
}
