#include "render/layout/arrange.h"
#include "tests/unit/unit.h"

#define MOST_SHARES 12

static struct share random_share(uint64_t *seed)
{
    const int squeezed = (int)unit_random(seed, 20), snug = squeezed + (int)unit_random(seed, 60);
    const int natural = snug + (int)unit_random(seed, 200);
    return (struct share){{natural, snug, squeezed}, EXTENT_MOST, unit_random(seed, 3) * 0.75, 0};
}

TEST(shares_use_all_the_room_they_can_and_no_more)
{
    uint64_t seed = 1;
    for (int round = 0; round < 3000; round++) {
        struct share shares[MOST_SHARES];
        const size_t count = 1 + unit_random(&seed, MOST_SHARES);
        const int room = (int)unit_random(&seed, 1600);
        struct demand wanted = {0};
        bool grows = false;
        for (size_t i = 0; i < count; i++) {
            shares[i] = random_share(&seed);
            wanted = demand_sum(wanted, shares[i].demand);
            grows |= shares[i].grow > 0;
        }
        arrange_shares(shares, count, room);
        int total = 0;
        for (size_t i = 0; i < count; i++) {
            const struct demand *demand = &shares[i].demand;
            total += shares[i].extent;
            REQUIRE(shares[i].extent >= (wanted.snug <= room ? demand->snug : demand->squeezed));
            REQUIRE(shares[i].grow > 0 || shares[i].extent <= demand->natural);
        }
        const int usable = grows ? room : MIN(room, wanted.natural);
        CHECK_INT(total, MAX(usable, wanted.squeezed));
    }
}

TEST(the_largest_shrinks_first)
{
    struct share shares[] = {{.demand = {60, 20, 5}}, {.demand = {900, 50, 5}}};
    arrange_shares(shares, 2, 300);
    CHECK_INT(shares[0].extent, 60);
    CHECK_INT(shares[1].extent, 240);
}
