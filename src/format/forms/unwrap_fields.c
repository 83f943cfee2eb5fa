/* Picks the field that holds the code out of a file with several named fields. */
#include "format/forms/forms.h"

#include <ctype.h>
#include <string.h>

typedef struct {
    char name[32];
    const char *line;        /* where its name stands, outside JSON */
    const char *start, *end; /* of its values */
    size_t values, first_length;
    uint64_t first; /* its first value, if that is a count */
} field;

typedef struct {
    const mask_hints *hints;
    field chosen;
    field_facts facts;
    size_t offered;
} field_choice;

static field_meaning meaning_of(const char *name) {
    static const struct {
        const char *part;
        field_meaning meaning;
    } parts[] = {{"value", NAMES_NOTHING},  {"seq", NAMES_SEQUENCE},    {"reliab", NAMES_SEQUENCE},
                 {"order", NAMES_SEQUENCE}, {"rank", NAMES_SEQUENCE},   {"unfrozen", NAMES_INFO},
                 {"nonfrozen", NAMES_INFO}, {"non_frozen", NAMES_INFO}, {"non-frozen", NAMES_INFO},
                 {"frozen", NAMES_FROZEN},  {"info", NAMES_INFO},       {"mask", NAMES_MASK}};
    char lower[32] = "";
    for (size_t i = 0; name[i] != '\0' && i + 1 < sizeof lower; i++) {
        lower[i] = (char)tolower((unsigned char)name[i]);
    }
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        if (strstr(lower, parts[i].part)) {
            return parts[i].meaning;
        }
    }
    return NAMES_NOTHING;
}

static void count_values(field *f) {
    scanner scan = scan_start(f->start);
    scan.past_titles = true;
    for (word found; scan_any_word(&scan, &found) && found.start < f->end;) {
        if (word_is_value(&found) && f->values++ == 0) {
            f->first_length = word_is_digit_run(&found) ? found.length : 0;
            (void)number_read_count(found.start, found.length, &f->first);
        }
    }
}

/* Ranks a field, higher being better. A field in the format that the user named comes first. Then
 * come a mask, frozen indices, information indices and a sequence. */
static int preference(field_meaning meaning, const mask_hints *hints) {
    static const field_meaning named[] = {NAMES_MASK, NAMES_FROZEN, NAMES_INFO, NAMES_FROZEN,
                                          NAMES_SEQUENCE};
    if (hints->has_format && hints->format <= FORMAT_SEQUENCE && named[hints->format] == meaning) {
        return NAMES_SEQUENCE + 1;
    }
    return meaning == NAMES_NOTHING ? 0 : NAMES_SEQUENCE + 1 - (int)meaning;
}

static bool offer(field_choice *choice, field f, problem *why) {
    static const char *const lengths[] = {"n", "length", "code_length", "block_length", NULL};
    count_values(&f);
    choice->offered++;
    if (f.values == 1 && name_find(lengths, f.name, strlen(f.name)) >= 0 &&
        is_mask_length(f.first) && f.first > choice->facts.length) {
        choice->facts.length = (uint32_t)f.first;
    }
    const field_meaning meaning =
        f.values > 1 || f.first_length >= 8 ? meaning_of(f.name) : NAMES_NOTHING;
    if (meaning != NAMES_NOTHING && meaning == choice->facts.meaning) {
        return REJECT(why, "the fields '%s' and '%s' both look like the code; keep one",
                      choice->chosen.name, f.name);
    }
    if (preference(meaning, choice->hints) > preference(choice->facts.meaning, choice->hints)) {
        choice->chosen = f;
        choice->facts.meaning = meaning;
    }
    return true;
}

static void keep_chosen(char *text, const field_choice *choice, field_facts *facts) {
    blank_out(text, choice->chosen.end, text + strlen(text));
    blank_out(text, text, choice->chosen.start);
    *facts = choice->facts;
    facts->has_others = choice->offered > 1;
    memcpy(facts->name, choice->chosen.name, sizeof facts->name);
}

bool unwrap_json(char *text, const mask_hints *hints, field_facts *facts, problem *why) {
    json_value root = NULL;
    if (!json_check(text, &root, why)) {
        return false;
    }
    field_choice choice = {.hints = hints};
    for (json_value key = json_first_key(root); key; key = json_next(json_keyed(key))) {
        field f = {.start = json_keyed(key), .end = json_end(json_keyed(key))};
        if (*f.start == '{' || !json_as_text(key, f.name, sizeof f.name)) {
            choice.offered++;
        } else if (!offer(&choice, f, why)) {
            return false;
        }
    }
    if (choice.facts.meaning == NAMES_NOTHING) {
        return REJECT(why, "this JSON has no \"mask\", nor a list with frozen, info or sequence in "
                           "its name; make a record with construct --format json");
    }
    keep_chosen(text, &choice, facts);
    return true;
}

typedef struct {
    const char *name, *rest; /* `name` is null on a line that starts with none */
    size_t name_length, values, others;
    bool assigns;
} text_line;

static text_line read_line(const char *start) {
    scanner scan = scan_start(start);
    text_line line = {0};
    word found;
    scanner ahead = scan;
    if (scan_word(&ahead, &found) && !word_is_value(&found) &&
        isalpha((unsigned char)*found.start)) {
        line.name = found.start;
        line.name_length = strcspn(found.start, "=: \t\n,;[({\"'");
        line.rest = line.name + line.name_length;
        line.rest += strspn(line.rest, " \t");
        line.assigns = *line.rest == '=' || *line.rest == ':';
        scan.at = line.rest += line.assigns;
    }
    while (scan_word(&scan, &found)) {
        *(word_is_value(&found) ? &line.values : &line.others) += 1;
    }
    return line;
}

/* Whether the line may start a field, and is no row with a typing error, such as `l 0 0 1`. */
static bool is_field(const text_line *line) {
    return line->assigns || (line->name_length > 2 && isalpha((unsigned char)line->name[1]) &&
                             line->values + line->others > 0);
}

/* A text that is not wholly made of fields stays as it is. */
bool unwrap_fields(char *text, const mask_hints *hints, field_facts *facts, problem *why) {
    const bool listed = mask_format_is_list(hints->format);
    field_choice choice = {.hints = hints};
    field open = {.start = NULL};
    bool may_go_on = false;
    for (const char *at = text;; at += strcspn(at, "\n"), at += *at != '\0') {
        const text_line line = read_line(at);
        if (open.start && (line.name || *at == '\0')) {
            open.end = at;
            if (!offer(&choice, open, why)) {
                return false;
            }
        }
        if (*at == '\0') {
            break;
        }
        if (line.name ? choice.facts.meaning != NAMES_NOTHING && !is_field(&line)
                      : line.values + line.others > 0 && !may_go_on) {
            return true;
        }
        if (line.name) {
            open = (field){.line = at, .start = line.rest};
            snprintf(open.name, sizeof open.name, "%.*s",
                     line.others > 0 ? 0 : (int)line.name_length, line.name);
            /* `mask 2` is a title. */
            const bool numbered = !listed && line.values == 1 && strcspn(line.rest, " \t\n") < 4;
            may_go_on = line.assigns || (meaning_of(open.name) != NAMES_NOTHING && !numbered);
        }
    }
    if (choice.facts.meaning != NAMES_NOTHING) {
        choice.facts.before = span_of_words(text, text, choice.chosen.line);
        choice.facts.after = span_of_words(text, choice.chosen.end, strchr(text, 0));
        keep_chosen(text, &choice, facts);
    }
    return true;
}
