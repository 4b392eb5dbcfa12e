/* One section in the catalog. */

import { h } from "../lib/dom.js";
import { announce } from "../lib/feedback.js";
import { dotted, formatCredits, formatList, idOf } from "../lib/format.js";
import { icon } from "../lib/icons.js";
import { isPast } from "../lib/time.js";
import { badge, button, meetingLines, perform, phrases, seatCount } from "../lib/widgets.js";
import { rank, rankOf } from "./ballot.js";
import { addToCart } from "./cart.js";
import { openPicker } from "./picker.js";
import { creditChoices } from "./plan.js";
import {
  collisionsOf,
  enrolledSections,
  inLottery,
  isEnrolled,
  phase,
  sameCourse,
  state,
} from "./state.js";
import { preview } from "./week.js";

/** @import {Section} from "../lib/types.js" */

/**
 * Where the student already stands with the section, as a label and a tone; or null.
 * @param {Section} section
 */
function standing({ id }) {
  const place = state.me?.waitlisted.find(({ section }) => section === id);
  if (isEnrolled(id)) {
    return ["Enrolled", "good"];
  }
  if (place) {
    return [`Waitlist no. ${place.position}`, "warn"];
  }
  if (inLottery()) {
    return rankOf(id) ? [`Choice ${rankOf(id)}`, "accent"] : null;
  }
  return state.cart.add.map(idOf).includes(id) ? ["In cart", "accent"] : null;
}

/**
 * The next step, which takes one press unless there is something to choose.
 * @param {Section} section
 * @returns {[string, () => unknown]}
 */
function nextStep(section) {
  const pick = () => openPicker(section);
  const plain = !section.components.length && creditChoices(section).length === 1;
  const change = { add: [section.id], drop: [] };
  const add = () => {
    addToCart(change);
    announce(`Added ${section.id} to your cart.`);
  };
  if (inLottery()) {
    return ["Rank", plain && state.me ? () => rank(change) : pick];
  }
  if (section.free <= 0 && state.me && phase() === "open") {
    return ["Waitlist", pick];
  }
  if (enrolledSections().some((held) => sameCourse(held, section))) {
    return ["Swap", pick];
  }
  return ["Add", plain ? add : pick];
}

/** @param {Section} section */
function actionButton(section) {
  const [status, tone] = standing(section) ?? [];
  if (status) {
    const label = [tone !== "warn" && icon("check"), status];
    return button(label, () => openPicker(section), `small status ${tone}`, {
      "aria-label": `${status}: ${section.id}`,
    });
  }
  const [label, action] = nextStep(section);
  return button([label === "Add" && icon("plus"), label], action, "small tinted", {
    "aria-label": `${label} ${section.id}`,
  });
}

/** @param {Section} section */
export function sectionRow(section) {
  const rivals = collisionsOf(section).map(({ course }) => course);
  const reserves = section.reserved.some(({ until }) => !isPast(until));
  const [show, hide] = [() => preview(section), () => preview(null)];
  /** @param {{currentTarget: HTMLElement}} event */
  const onclick = (event) => perform(event.currentTarget, () => openPicker(section));
  const name = [h("strong", {}, section.course), " ", section.title];
  const titleProps = { class: "link", type: "button", "aria-haspopup": "dialog", onclick };
  const previews = {
    onpointerenter: show,
    onpointerleave: hide,
    onfocusin: show,
    onfocusout: hide,
  };
  return h(
    "li",
    { class: "section", key: section.id, "data-section": section.id, ...previews },
    h(
      "div",
      { class: "grow" },
      h(
        "h3",
        {},
        h("button", titleProps, name),
        " ",
        section.components.length > 0 && section.component && badge(section.component),
        " ",
        reserves && badge("Some seats reserved"),
      ),
      meetingLines(section),
      h(
        "span",
        { class: "detail muted" },
        phrases(dotted(section.id, section.instructor, formatCredits(section))),
      ),
      rivals.length > 0 &&
        h(
          "span",
          { class: "row detail text-bad" },
          icon("alert"),
          `Collides with ${formatList([...new Set(rivals)])}`,
        ),
    ),
    h("div", { class: "section-side" }, actionButton(section), seatCount(section)),
  );
}
