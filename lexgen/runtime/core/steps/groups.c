/* Dividing a match among its rule's named groups. runtime/steps/groups.py explains the method. */
#include "steps.h"

#define DEEPEST_LOOK 250

/* Threads, one after the other: each is the number of an instruction, and then the slots. */
typedef struct {
    Offset *cells, count, capacity;
} Threads;

typedef struct {
    const Scan *scan;
    const Step *step;
    Offset size;     /* Of a thread, in cells. */
    Offset *seen;    /* For each instruction: the last round in which a thread has come to it. */
    Offset rounds;   /* A round is one character, of the match or of a look-around. */
    int depth;
    bool has_met_end;
} Matcher;

static Offset *thread_at(const Matcher *matcher, const Threads *threads, Offset index) {
    return threads->cells + index * matcher->size;
}

/* Add a copy of `thread` that stands at the instruction `number`. */
static int add_thread(const Matcher *matcher, Threads *threads, const Offset *thread, int number) {
    const size_t size = (size_t)matcher->size * sizeof(Offset);
    Offset *cells = make_room(threads->cells, threads->count, &threads->capacity, size);
    if (!cells)
        return -1;
    threads->cells = cells;
    Offset *added = thread_at(matcher, threads, threads->count++);
    memcpy(added, thread, size);
    added[0] = number;
    return 0;
}

static int run_program(Matcher *matcher, Offset *thread, int first, Offset at, Offset end);

static int look_around(Matcher *matcher, const Instruction *look, Offset *thread, Offset at) {
    if (matcher->depth == DEEPEST_LOOK || PyErr_CheckSignals() < 0) {
        if (!PyErr_Occurred())
            PyErr_SetString(PyExc_ValueError, "the scanner's tables are damaged (groups)");
        return -1;
    }
    matcher->depth++;
    int first = (int)(look - matcher->step->program) + 1;
    Offset origin = at - look->second;
    int is_found = origin < 0 ? 0 : run_program(matcher, thread, first, origin, -1);
    matcher->depth--;
    return is_found < 0 ? -1 : is_found == look->wanted;
}

/* Move `thread` on until it must read a character or has matched, and give that instruction. The
 * ways that it passes by go to `pending`. Gives DEAD if it is dropped, or NO_RESULT on an error. */
static int follow(Matcher *matcher, Offset *thread, Threads *pending, Offset round, Offset at) {
    for (int number = (int)thread[0], holds; matcher->seen[number] != round;) {
        const Instruction *instruction = &matcher->step->program[number];
        matcher->seen[number] = round;
        switch (instruction->operation) {
        case SPLIT:
            if (add_thread(matcher, pending, thread, instruction->second) < 0)
                return NO_RESULT;
            number = instruction->first;
            break;
        case JUMP:
            number = instruction->first;
            break;
        case SAVE:
            thread[1 + instruction->first] = at;
            number++;
            break;
        case LOOK:
            if ((holds = look_around(matcher, instruction, thread, at)) <= 0)
                return holds < 0 ? NO_RESULT : DEAD;
            number = instruction->first;
            break;
        default:
            return number;
        }
    }
    return DEAD;
}

/* Take the threads in `now` past the character at `at`, into `next`. Gives 1 if one has matched;
 * then it is in `best`, and the later ones are dropped. */
static int advance_threads(Matcher *matcher, const Threads *now, Threads *next, Threads *pending,
                           Offset *best, Offset at, Offset end) {
    const size_t size = (size_t)matcher->size * sizeof(Offset);
    const bool may_read = at != end && at < matcher->scan->window->text.size;
    const int symbol = may_read ? symbol_at(matcher->scan, at) : -1;
    const Offset round = ++matcher->rounds;
    pending->count = next->count = 0;
    for (Offset index = 0; index < now->count || pending->count;) {
        Offset *thread = best + matcher->size;
        memcpy(thread, pending->count ? thread_at(matcher, pending, --pending->count)
                                      : thread_at(matcher, now, index++), size);
        int number = follow(matcher, thread, pending, round, at);
        if (number == NO_RESULT)
            return -1;
        if (number == DEAD)
            continue;
        const Instruction *instruction = &matcher->step->program[number];
        if (instruction->operation == SYMBOLS) {
            matcher->has_met_end |= end < 0 && !may_read;
            if (find_edge(&instruction->symbols, symbol) &&
                add_thread(matcher, next, thread, number + 1) < 0)
                return -1;
        } else if (end < 0 || at == end) {
            memcpy(best, thread, size);
            return 1;
        }
    }
    return 0;
}

/* Whether the program matches from `first` up to `end`; if that is negative, up to anywhere. If so,
 * `thread` gets the slots of the best way. */
static int run_program(Matcher *matcher, Offset *thread, int first, Offset at, Offset end) {
    const size_t size = (size_t)matcher->size * sizeof(Offset);
    Threads lists[2] = {{NULL, 0, 0}, {NULL, 0, 0}}, pending = {NULL, 0, 0};
    Offset *best = PyMem_Malloc(2 * size); /* The second half is for the thread that moves. */
    int result = best ? add_thread(matcher, &lists[0], thread, first) : (PyErr_NoMemory(), -1);
    for (int side = 0; result >= 0 && lists[side].count; side = !side) {
        int found =
            advance_threads(matcher, &lists[side], &lists[!side], &pending, best, at++, end);
        result = found ? found : result;
    }
    if (result > 0)
        memcpy(thread, best, size);
    void *const blocks[] = {best, lists[0].cells, lists[1].cells, pending.cells};
    for (size_t index = 0; index < Py_ARRAY_LENGTH(blocks); index++)
        PyMem_Free(blocks[index]);
    return result;
}

/* A dict from the name of each group that took part to its text. */
static PyObject *texts_of(const Scan *scan, PyObject *names, const Offset *slots) {
    PyObject *groups = PyDict_New();
    for (Offset index = 0; groups && index < PyTuple_GET_SIZE(names); index++, slots += 2)
        if (slots[0] >= 0 && slots[1] >= 0) {
            PyObject *text = text_slice(&scan->window->text, slots[0], slots[1]);
            if (!text || PyDict_SetItem(groups, PyTuple_GET_ITEM(names, index), text) < 0)
                Py_CLEAR(groups);
            Py_XDECREF(text);
        }
    return groups;
}

int groups_step(Scan *scan, const Step *step, StepInput *match) {
    const Offset size = 1 + step->numbers[0];
    Offset *thread = PyMem_Calloc((size_t)(size + step->program_length), sizeof(Offset));
    if (!thread) {
        PyErr_NoMemory();
        return FAILURE;
    }
    for (Offset cell = 0; cell < size; cell++)
        thread[cell] = -1;
    Matcher matcher = {scan, step, size, thread + size, 0, 0, false};
    PyObject *names = PyTuple_GET_ITEM(step->arguments, 0);
    bool has_run = run_program(&matcher, thread, 0, match->start, match->end) >= 0;
    Py_XSETREF(match->groups, has_run ? texts_of(scan, names, thread + 1) : NULL);
    PyMem_Free(thread);
    if (match->groups && matcher.has_met_end && !scan->is_closed)
        await_any_input(scan); /* It may decide a look-ahead. */
    return !match->groups ? FAILURE : scan->awaited ? STOP : GO_ON;
}
