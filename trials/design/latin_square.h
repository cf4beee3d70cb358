// Orders of n conditions, numbered from 0. Each fills `order` with one row.
#pragma once

// n rows; each condition comes once at each place.
void latin_cyclic_row(int n, int row, int *order);

// Williams's design: each condition also directly follows each other one equally often.
int latin_balanced_rows(int n);
void latin_balanced_row(int n, int row, int *order);

// All n! orders, arranged so that every n rows form a Latin square.
void latin_permutation_row(int n, int row, int *order);
