#!/usr/bin/python3
"""Paints conf/sample.jpg: balloons over a mountain lake at sunrise. Usage: make-sample-picture.py OUT"""
import sys

import numpy as np
from numpy.typing import NDArray
from PIL import Image

Field = NDArray[np.float64]

WIDTH, HEIGHT = 1920, 1280  # painted at twice the saved size
SHORE = 0.68
SUN = (1.02, 0.43)
RANDOM = np.random.RandomState(7)
# Both axes are in picture heights.
Y, X = np.mgrid[:HEIGHT, :WIDTH] / HEIGHT


def colour(code: int) -> Field:
    """0xRRGGBB in linear light."""
    return np.asarray((np.array([code >> 16, code >> 8 & 255, code & 255]) / 255) ** 2.2)


def noise(across: int, down: int, octaves: int) -> Field:
    total = np.zeros((HEIGHT, WIDTH))
    for octave in range(octaves):
        grid = RANDOM.randn(down << octave, across << octave).astype(np.float32)
        smooth = Image.fromarray(grid).resize((WIDTH, HEIGHT), Image.Resampling.BICUBIC)
        total += np.asarray(smooth) * 0.55 ** octave
    return total


def lay(scene: Field, paint: Field, cover: Field) -> None:
    scene += (paint - scene) * np.clip(cover, 0, 1)[..., None]


def sky() -> Field:
    stops = [colour(code) for code in (0x2f66c0, 0x78aae4, 0xf2e2d0, 0xffb860, 0xf07840)]
    scene = np.stack([np.interp(Y, (0, 0.17, 0.34, 0.47, 0.6), channel) for channel in zip(*stops)], -1)
    distance = np.hypot(X - SUN[0], Y - SUN[1])
    clouds = noise(4, 12, 7)
    lit = np.clip(0.65 + 2.5 * (clouds - np.roll(clouds, -6, 0)), 0, 1)[..., None]
    lay(scene, colour(0xb898b0) * (1 - lit) + colour(0xfff4e4) * lit, (clouds - 0.35) * 0.8)
    lay(scene, colour(0xffe880), np.exp(-distance * 7))
    lay(scene, colour(0xffffff), np.exp((0.035 - distance) * 60))
    return scene


def mountains(scene: Field) -> None:
    valley = 1 - np.exp(-((X - SUN[0]) / 0.42) ** 2)
    ranges = ((0.53, 0.19, 0x8c84b0, 0xf0b8a0), (0.60, 0.15, 0x4c5c88, 0xb08c88),
              (0.66, 0.11, 0x24483c, 0x6c8c44))
    for base, rise, shade, light in ranges:
        ridge = base - rise * valley * (0.9 + 0.1 * noise(8, 1, 1)[0]) - 0.022 * (1 - abs(noise(9, 1, 7)[0]))
        rock = abs(noise(14, 7, 6))
        facing = np.clip(0.35 + 2.2 * (rock - np.roll(rock, 5, 1)) * np.sign(SUN[0] - X), 0, 1)[..., None]
        paint = colour(shade) * (1 - facing) + colour(light) * facing
        lay(paint, colour(0xffc890), (Y - ridge) * 0.5 + 0.3 * (1 - valley) ** 3)
        lay(scene, paint, (Y - ridge) * HEIGHT)


def firs(scene: Field, places: Field, foot: float, tallest: float, code: int) -> None:
    ragged = noise(160, 220, 2)
    for place in places:
        height = tallest * RANDOM.uniform(0.5, 1)
        near = np.s_[:, max(int((place - height / 2) * HEIGHT), 0):int((place + height / 2) * HEIGHT)]
        down = (Y[near] - foot + height) / height
        reach = height * down * (0.12 + 0.08 * (down * 13 % 1) + 0.025 * ragged[near])
        light = np.exp(0.5 * ragged[near] + 6 * (X[near] - place) / height)
        paint = colour(code) * light[..., None].clip(0, 5)
        lay(scene[near], paint, (reach - abs(X[near] - place)) * HEIGHT * (down > 0) * (down < 1))


def balloon(scene: Field, x: float, y: float, radius: float, codes: tuple[int, ...]) -> None:
    u, v = (X - x) / radius, (Y - y) / radius
    girth = np.where(v < 0.55, np.sqrt(np.clip(1 - v * v, 1e-6, 1)),
                     np.maximum(0.835 - 0.75 * (v - 0.55), 1e-3))
    across = np.clip(u / girth, -1, 1)
    gore = (np.arcsin(across) / np.pi + 0.5) * 9
    cloth = np.array([colour(code) for code in codes])[gore.astype(int) % len(codes)]
    light = np.clip(0.8 + 0.5 * across - 0.25 * v, 0.12, 1.05)
    light *= 0.75 + 0.25 * np.sin(gore % 1 * np.pi) ** 0.5
    ropes = (abs(abs(u) - 0.2 + 0.35 * (v - 1.35)) < 0.012) & (abs(v - 1.48) < 0.14)
    basket = (abs(u) < 0.12) & (abs(v - 1.7) < 0.1)
    lay(scene, colour(0x382014), 1.0 * (ropes | basket))
    lay(scene, cloth * light[..., None], (girth - abs(u)) * radius * HEIGHT * (v > -1) * (v < 1.36))


def lake(scene: Field) -> None:
    depth = np.clip(Y - SHORE, 0, 1)
    ripples = noise(14, 260, 2)
    rows = np.clip((SHORE - depth * 1.25 + ripples * depth * 0.05) * HEIGHT, 0, SHORE * HEIGHT - 1)
    columns = np.clip((X + noise(10, 300, 1) * depth * 0.025) * HEIGHT, 0, WIDTH - 1)
    water = scene[rows.astype(int), columns.astype(int)] * 0.8
    lay(water, colour(0x184878), 0.1 + depth * (1.3 + 0.3 * ripples))
    lay(scene, water, (Y - SHORE) * HEIGHT)


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    scene = sky()
    mountains(scene)
    forest = np.append(RANDOM.uniform(0, 0.75, 110), RANDOM.uniform(1.2, 1.5, 40))
    firs(scene, forest, SHORE + 0.002, 0.06, 0x204028)
    balloon(scene, 0.46, 0.25, 0.16, (0xe82018, 0xfff8f0, 0xe82018, 0xffd818))
    balloon(scene, 0.83, 0.17, 0.06, (0xffd818, 0x209848))
    balloon(scene, 1.24, 0.26, 0.04, (0x2050d0, 0xffffff))
    lake(scene)
    bank = 1.03 - 0.13 * np.exp(-((X - 1.5) / 0.4) ** 2) + 0.004 * noise(60, 1, 4)[0]
    firs(scene, np.array([1.47, 1.31, 1.39]), 0.97, 0.56, 0x1c3820)
    lay(scene, colour(0x243818) * np.exp(0.6 * noise(200, 60, 2))[..., None], (Y - bank) * HEIGHT)
    picture = Image.fromarray(np.round(np.clip(scene, 0, 1) ** (1 / 2.2) * 255).astype(np.uint8))
    picture.reduce(2).save(sys.argv[1], quality=88, optimize=True)


if __name__ == "__main__":
    main()
