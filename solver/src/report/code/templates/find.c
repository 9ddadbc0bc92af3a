// The number of an observation, or one that no move has.
static alpaga_index alpaga_find(const alpaga_seen *seen) {
    if (seen == NULL) return ALPAGA_THE_END;
    const alpaga_number values[] = ALPAGA_VALUES(seen);
    const size_t columns = sizeof values / sizeof values[0];
    size_t low = 0, high = ALPAGA_OBSERVATIONS;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        const alpaga_number *row = alpaga_observations[middle];
        size_t at = 0;
        while (at < columns && row[at] == values[at]) at++;
        if (at == columns) return (alpaga_index)middle;
        if (row[at] < values[at]) low = middle + 1;
        else high = middle;
    }
    return ALPAGA_THE_END + 1;
}
