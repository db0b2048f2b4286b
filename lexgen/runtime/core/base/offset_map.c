/* A hash table with open addressing. Keys are never 0, and entries are never removed. */
#include "base.h"

static MapEntry *entry_for(const OffsetMap *map, uint64_t key) {
    size_t mask = map->capacity - 1, index = hash_of(key) & mask;
    while (map->entries[index].key && map->entries[index].key != key)
        index = (index + 1) & mask;
    return &map->entries[index];
}

MapEntry *map_find(const OffsetMap *map, uint64_t key) {
    MapEntry *entry = map->count ? entry_for(map, key) : NULL;
    return entry && entry->key ? entry : NULL;
}

MapEntry *map_add(OffsetMap *map, uint64_t key) {
    if (2 * map->count >= map->capacity) {
        OffsetMap larger = {NULL, map->count, map->capacity ? 2 * map->capacity : 16};
        if (!(larger.entries = PyMem_Calloc(larger.capacity, sizeof(MapEntry)))) {
            PyErr_NoMemory();
            return NULL;
        }
        for (size_t index = 0; index < map->capacity; index++)
            if (map->entries[index].key)
                *entry_for(&larger, map->entries[index].key) = map->entries[index];
        PyMem_Free(map->entries);
        *map = larger;
    }
    MapEntry *entry = entry_for(map, key);
    map->count += !entry->key;
    entry->key = key;
    return entry;
}

void map_clear(OffsetMap *map) {
    PyMem_Free(map->entries);
    *map = (OffsetMap){NULL, 0, 0};
}
