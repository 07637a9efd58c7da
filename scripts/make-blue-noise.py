#!/usr/bin/python3
"""Prints daemon/render/dither/blue_noise.c, a threshold mask made by Ulichney's void and cluster."""
import numpy as np
from numpy.typing import NDArray

SIZE = 64
CELLS = SIZE * SIZE
PER_LINE = 16


def crowding(dots: NDArray[np.bool_]) -> NDArray[np.float64]:
    """How near each cell is to the dots, on a torus. The blur widens as the minority thins out."""
    minority = max(min(int(dots.sum()), CELLS - int(dots.sum())), 1)
    sigma = max(1.4, 0.5 * (CELLS / minority) ** 0.5)
    distance = np.minimum(np.arange(SIZE), SIZE - np.arange(SIZE))
    bell = np.exp(-distance ** 2 / (2 * sigma ** 2))
    spectrum = np.fft.rfft2(dots.reshape(SIZE, SIZE)) * np.fft.rfft2(np.outer(bell, bell))
    return np.asarray(np.fft.irfft2(spectrum).round(9).ravel(), np.float64)


def take_from_cluster(dots: NDArray[np.bool_]) -> int:
    cell = int(np.where(dots, crowding(dots), -np.inf).argmax())
    dots[cell] = False
    return cell


def put_in_void(dots: NDArray[np.bool_]) -> int:
    cell = int(np.where(dots, np.inf, crowding(dots)).argmin())
    dots[cell] = True
    return cell


def ranks() -> NDArray[np.int64]:
    start = np.zeros(CELLS, np.bool_)
    start[np.random.RandomState(1).permutation(CELLS)[:CELLS // 10]] = True
    while take_from_cluster(start) != put_in_void(start):
        pass
    rank = np.zeros(CELLS, np.int64)
    dots = start.copy()
    for number in reversed(range(int(start.sum()))):
        rank[take_from_cluster(dots)] = number
    for number in range(int(start.sum()), CELLS):
        rank[put_in_void(start)] = number
    return rank


def main() -> None:
    print("/* Made by scripts/make-blue-noise.py. */")
    print('#include "render/dither/blue_noise.h"\n')
    print("/* clang-format off */")
    print("const uint8_t blue_noise[NOISE_SIZE][NOISE_SIZE] = {")
    for row in (ranks() * 256 // CELLS).reshape(SIZE, -1, PER_LINE):
        lines = (", ".join(f"{level:3}" for level in line) for line in row)
        print("    {" + ",\n     ".join(lines) + "},")
    print("};")


if __name__ == "__main__":
    main()
