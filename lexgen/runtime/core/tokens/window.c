/* The type Window: a part of the input. See "Windows" in runtime/input/window.py. */
#include "tokens.h"

static bool has_at(const Text *text, Offset at, const Text *wanted) {
    for (Offset index = 0; index < wanted->size; index++)
        if (char_at(text, at + index) != char_at(wanted, index))
            return false;
    return true;
}

/* The length of the line end that stops at `at`, or 0. Only `start` to `end` of the text counts.
 * Two of a spec's line ends overlap only as "\r" or "\n" does with "\r\n". The longer one wins. */
int line_end_before(PyObject *line_ends, const Text *text, Offset start, Offset end, Offset at) {
    if (!line_ends) {
        Py_UCS4 last = char_at(text, at - 1);
        if (last == '\n')
            return 1 + (at - 2 >= start && char_at(text, at - 2) == '\r');
        return last == '\r' && !(at < end && char_at(text, at) == '\n');
    }
    Offset longest = 0;
    for (Offset index = 0; index < PyTuple_GET_SIZE(line_ends); index++) {
        Text line_end = text_of(PyTuple_GET_ITEM(line_ends, index));
        if (line_end.size == 2 && at < end && has_at(text, at - 1, &line_end))
            return 0;
        if (at - line_end.size >= start && has_at(text, at - line_end.size, &line_end))
            longest = Py_MAX(longest, line_end.size);
    }
    return (int)longest;
}

/* Whether the text ends with a line end that the next character could make longer. */
bool ends_in_half_line_end(PyObject *line_ends, const Text *text) {
    if (!text->size || !line_ends)
        return text->size && char_at(text, text->size - 1) == '\r';
    bool is_end = false, is_half = false;
    for (Offset index = 0; index < PyTuple_GET_SIZE(line_ends); index++) {
        Text line_end = text_of(PyTuple_GET_ITEM(line_ends, index));
        if (char_at(&line_end, 0) == char_at(text, text->size - 1)) {
            is_end |= line_end.size == 1;
            is_half |= line_end.size == 2;
        }
    }
    return is_end && is_half;
}

static bool starts_line(const Window *window, Offset at) {
    return at > 0 && window->line_end_bits >> char_at(&window->text, at - 1) % 64 & 1 &&
           line_end_before(window->line_ends, &window->text, 0, window->text.size, at);
}

/* The first start of a line after `at`, or 0. */
static Offset next_line_start(const Window *window, Offset at) {
    if (window->has_only_line_feeds)
        return text_find(&window->text, '\n', at, window->text.size) + 1;
    while (++at <= window->text.size)
        if (starts_line(window, at))
            return at;
    return 0;
}

/* With a constant `width`, compilers make vector instructions of this. */
static inline Offset count_of_width(const void *data, int width, Py_UCS4 point, Offset start,
                                    Offset end) {
    Offset count = 0;
    for (; start + 128 <= end; start += 128) {
        uint8_t in_block = 0;
        for (int index = 0; index < 128; index++)
            in_block += char_of_width(data, width, start + index) == point;
        count += in_block;
    }
    for (; start < end; start++)
        count += char_of_width(data, width, start) == point;
    return count;
}

static Offset count_char(const Text *text, Py_UCS4 point, Offset start, Offset end) {
    return text->width == 1   ? count_of_width(text->data, 1, point, start, end)
           : text->width == 2 ? count_of_width(text->data, 2, point, start, end)
                              : count_of_width(text->data, 4, point, start, end);
}

/* How many lines start after the window's `first`, and at `last` or before. */
static Offset count_lines(const Window *window, Offset last) {
    Offset count = 0;
    if (window->has_only_line_feeds)
        return count_char(&window->text, '\n', window->first, last);
    for (Offset at = window->first + 1; at <= last; at++)
        count += starts_line(window, at);
    return count;
}

static bool contains(const Text *text, Py_UCS4 point) {
    /* CPython's search stops at each character with the same low byte, as "(" has with U+2028. */
    if (text->width == 2 && point > 0xFF)
        return count_char(text, point, 0, text->size);
    return text_find(text, point, 0, text->size) >= 0;
}

/* Whether a carriage return stands anywhere but before a line feed. */
static bool has_lone_return(const Text *text) {
    Offset at = text_find(text, '\r', 0, text->size);
    while (at >= 0 && at + 1 < text->size && char_at(text, at + 1) == '\n')
        at = text_find(text, '\r', at + 2, text->size);
    return at >= 0;
}

/* Most texts start a line after each line feed and nowhere else. Then lines are found by a quick
 * search. In other texts, `line_end_bits` rules out most characters. */
static void survey_line_ends(Window *window) {
    PyObject *ends = window->line_ends;
    const Text *text = &window->text;
    bool has_line_feed = !ends, has_return = !ends, has_both = !ends, has_other = false;
    window->line_end_bits = ends ? 0 : 1u << '\n' | 1u << '\r';
    for (Offset index = 0; ends && index < PyTuple_GET_SIZE(ends); index++) {
        Text end = text_of(PyTuple_GET_ITEM(ends, index));
        Py_UCS4 first = char_at(&end, 0), last = char_at(&end, end.size - 1);
        window->line_end_bits |= (uint64_t)1 << last % 64;
        if (end.size == 1 && first == '\n')
            has_line_feed = true;
        else if (end.size == 1 && first == '\r')
            has_return = true;
        else if (end.size == 2 && first == '\r' && last == '\n')
            has_both = true;
        else
            has_other = has_other || contains(text, first);
    }
    window->has_only_line_feeds =
        has_line_feed && !has_other &&
        !(has_return && (has_both ? has_lone_return(text) : contains(text, '\r')));
}

/* The fields that never change, as borrowed references. All others are zero. */
Window window_fields(const Window *window) {
    Window fields = {.starts = NULL};
    memcpy(&fields.text, &window->text, offsetof(Window, starts) - offsetof(Window, text));
    return fields;
}

/* `like` comes from `window_fields`. */
static Window *window_copy(const Window *like) {
    Window *window = PyObject_New(Window, &WindowType);
    if (!window)
        return NULL;
    memcpy(&window->text, &like->text, sizeof(Window) - offsetof(Window, text));
    Py_INCREF(window->text.object);
    Py_INCREF(window->filename);
    Py_INCREF(window->next_filename);
    Py_XINCREF(window->line_ends);
    Py_INCREF(window->plain_lines);
    return window;
}

/* A window of `text` that is otherwise like `like`. */
Window *window_like(const Window *like, PyObject *text) {
    Window changed = window_fields(like);
    changed.text = text_of(text);
    survey_line_ends(&changed);
    return window_copy(&changed);
}

Window *window_first(PyObject *empty, PyObject *line_ends, PyObject *plain_lines,
                     PyObject *filename) {
    Window like = {.line = 1,
                   .next_line = 2,
                   .filename = filename,
                   .next_filename = filename,
                   .line_ends = line_ends,
                   .plain_lines = plain_lines};
    return window_like(&like, empty);
}

/* A new window of `text`. On the old one, `text` starts at `cut`, and its tokens at `first`. */
Window *window_shifted(const Window *window, PyObject *text, Offset cut, Offset first) {
    Window *shifted = window_like(window, text);
    if (!shifted)
        return NULL;
    Offset count = 0, line_start = window->line_start;
    if (first > window->first) {
        /* Only the new text tells whether a last carriage return has ended its line. */
        bool is_at_start = starts_line(shifted, first - cut);
        count = count_lines(window, first - 1) + is_at_start;
        if (count)
            line_start = is_at_start ? first : first - 1;
        while (count && !is_at_start && !starts_line(window, line_start))
            line_start--;
    }
    shifted->offset += cut;
    shifted->first = first - cut;
    shifted->line_start = line_start - cut;
    if (count) {
        shifted->line = window->next_line + count - 1;
        shifted->next_line = shifted->line + 1;
        Py_SETREF(shifted->filename, Py_NewRef(window->next_filename));
    }
    return shifted;
}

static int find_line_starts(Window *window) {
    Offset count = 1 + count_lines(window, window->text.size);
    if (!(window->starts = PyMem_Malloc((size_t)count * sizeof(Offset)))) {
        PyErr_NoMemory();
        return -1;
    }
    window->starts[0] = window->line_start;
    for (Offset index = 1, at = window->first; index < count; index++)
        window->starts[index] = at = next_line_start(window, at);
    window->start_count = count;
    return 0;
}

static bool is_in_line(const Window *window, Offset index, Offset at) {
    return (!index || window->starts[index] <= at) &&
           (index + 1 == window->start_count || at < window->starts[index + 1]);
}

static NEVER_INLINE Offset find_other_line(Window *window, Offset at) {
    if (!window->starts && find_line_starts(window) < 0)
        return -1;
    Offset low = window->recent + 1, high = window->start_count;
    if (low == high || !is_in_line(window, low, at))
        for (low = 0; high - low > 1;) {
            Offset middle = low + (high - low) / 2;
            *(window->starts[middle] <= at ? &low : &high) = middle;
        }
    Py_CLEAR(window->recent_line);
    window->recent_start = low ? window->starts[low] : 0;
    window->recent_end = low + 1 < window->start_count ? window->starts[low + 1] : NEVER;
    return window->recent = low;
}

/* The index of the line that holds `at`. Most often it is the last one asked for, or the next. */
static inline Offset find_line(Window *window, Offset at) {
    return window->recent_start <= at && at < window->recent_end ? window->recent
                                                                 : find_other_line(window, at);
}

/* `find_line` under the lock. Once it has succeeded, `starts` may be read without the lock. */
static inline Offset line_index(Window *window, Offset at) {
    Offset index;
    WITH_LOCK(window, index = find_line(window, at));
    return index;
}

static Offset line_number(const Window *window, Offset index) {
    return index ? window->next_line + index - 1 : window->line;
}

/* The start of the line that holds `at`, or -1. Only for a window that starts the input. */
Offset window_line_start(Window *window, Offset at) {
    Offset index = line_index(window, at);
    return index < 0 ? -1 : window->starts[index];
}

PyObject *window_line(Window *window, Offset at) {
    PyObject *line;
    Py_BEGIN_CRITICAL_SECTION(window);
    Offset index = find_line(window, at);
    if (index >= 0 && !window->recent_line)
        window->recent_line = PyLong_FromSsize_t(line_number(window, index));
    line = index < 0 ? NULL : Py_XNewRef(window->recent_line);
    Py_END_CRITICAL_SECTION();
    return line;
}

PyObject *window_column(Window *window, Offset at) {
    Offset index = line_index(window, at);
    return index < 0 ? NULL : PyLong_FromSsize_t(at + 1 - window->starts[index]);
}

/* A copy of `window` in which the first line that starts at `at` or later is number `line`. The two
 * share their line starts: to find them anew would take quadratic time. */
Window *window_renumbered(Window *window, Offset at, Offset line, PyObject *filename) {
    Offset index = line_index(window, at);
    if (index < 0)
        return NULL;
    Window like = window_fields(window);
    like.first = Py_MAX(at, window->first);
    like.line_start = window->starts[index];
    like.line = line_number(window, index);
    like.filename = index ? window->next_filename : window->filename;
    like.next_filename = filename == Py_None ? like.filename : filename;
    like.next_line = line;
    if (like.line_start == at) {
        like.line = like.next_line++;
        like.filename = like.next_filename;
    }
    Window *renumbered = window_copy(&like);
    if (renumbered) {
        renumbered->owner = (Window *)Py_NewRef(window->owner ? window->owner : window);
        renumbered->starts = window->starts + index;
        renumbered->start_count = window->start_count - index;
    }
    return renumbered;
}

static int offset_argument(const Window *window, PyObject *number, Offset *at) {
    *at = PyLong_AsSsize_t(number);
    if (!PyErr_Occurred() && (*at < 0 || *at > window->text.size))
        PyErr_SetString(PyExc_IndexError, "this offset is not on the window");
    return PyErr_Occurred() ? -1 : 0;
}

static PyObject *window_locate(PyObject *self, PyObject *number) {
    Window *window = (Window *)self;
    Offset at;
    if (offset_argument(window, number, &at) < 0)
        return NULL;
    PyObject *line = window_line(window, at);
    return line ? Py_BuildValue("NN", line, window_column(window, at)) : NULL;
}

static PyObject *window_filename_at(PyObject *self, PyObject *number) {
    Window *window = (Window *)self;
    Offset at, index;
    if (offset_argument(window, number, &at) < 0 || (index = line_index(window, at)) < 0)
        return NULL;
    return Py_NewRef(index ? window->next_filename : window->filename);
}

/* The attribute `lines` is empty, so a token of the Python class falls back on `locate`. */
static PyObject *window_no_lines(PyObject *Py_UNUSED(self), void *Py_UNUSED(closure)) {
    return PyBytes_FromString("");
}

static void window_dealloc(PyObject *self) {
    Window *window = (Window *)self;
    Py_DECREF(window->text.object);
    Py_DECREF(window->filename);
    Py_DECREF(window->next_filename);
    Py_XDECREF(window->line_ends);
    Py_DECREF(window->plain_lines);
    Py_XDECREF(window->recent_line);
    PyMem_Free(window->owner ? NULL : window->starts);
    Py_XDECREF(window->owner);
    map_clear(&window->dead_ends);
    PyObject_Free(self);
}

static PyMethodDef window_methods[] = {
    {"locate", window_locate, METH_O, NULL},
    {"filename_at", window_filename_at, METH_O, NULL},
    {NULL, NULL, 0, NULL},
};

static PyMemberDef window_members[] = {
    {"text", T_OBJECT, offsetof(Window, text.object), READONLY, NULL},
    {"offset", T_PYSSIZET, offsetof(Window, offset), READONLY, NULL},
    {"plain_lines", T_OBJECT, offsetof(Window, plain_lines), READONLY, NULL},
    {NULL, 0, 0, 0, NULL},
};

static PyGetSetDef window_attributes[] = {
    {"lines", window_no_lines, NULL, NULL, NULL},
    {NULL, NULL, NULL, NULL, NULL},
};

PyTypeObject WindowType = {
    PyVarObject_HEAD_INIT(NULL, 0)
    .tp_name = "lexgen.runtime._core.Window",
    .tp_basicsize = sizeof(Window),
    .tp_flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_DISALLOW_INSTANTIATION,
    .tp_dealloc = window_dealloc,
    .tp_methods = window_methods,
    .tp_members = window_members,
    .tp_getset = window_attributes,
};
