// The models of the generated furniture.
#include "scenarios/modelling/primitives.h"
#include "scenarios/walkthrough/furniture.h"

enum {
    BLACK = 0x1c1c20,
    CHARCOAL = 0x3a3c44,
    STEEL = 0xa9afb8,
    WHITE = 0xf6f6f2,
    OAK = 0xc98a3c,
    WALNUT = 0x74421f,
    RED = 0xd0281e,
    WINE = 0x9c1f35,
    ORANGE = 0xf07a14,
    YELLOW = 0xffcf2e,
    GREEN = 0x2c9440,
    PINE = 0x1d6e35,
    BLUE = 0x2458c8,
    SKY = 0x7cc4f0,
    PURPLE = 0x7a3fb0,
    TAN = 0xd9a25f,
};

static const Primitive chair[] = {
    {BLOCK, OAK, ALONE, {0, 0.5f, 0}, {0.54f, 0.05f, 0.54f}, 0.02f},
    {BLOCK, GREEN, ALONE, {0, 0.55f, 0.02f}, {0.48f, 0.07f, 0.47f}, 0.035f},
    {LIMB, OAK, CORNERS, {0.25f, 0.025f, 0.25f}, {0.22f, 0.48f, 0.22f}, 0.025f, 0.033f},
    {LIMB, OAK, SIDES, {0.23f, 0.5f, -0.23f}, {0.24f, 1.13f, -0.3f}, 0.03f, 0.026f},
    {LIMB, OAK, SIDES, {0.24f, 0.2f, -0.24f}, {0.24f, 0.2f, 0.24f}, 0.016f, 0.016f},
    {BLOCK, OAK, ALONE, {0, 1.04f, -0.29f}, {0.48f, 0.13f, 0.035f}, 0.015f, .tilt = -6},
    {LIMB,
     OAK,
     ALONE,
     {-0.12f, 0.5f, -0.23f},
     {-0.12f, 1, -0.285f},
     0.018f,
     0.018f,
     COPIES(3, 0.12f)},
    {0}};

static const Primitive table[] = {
    {BLOCK, OAK, ALONE, {0, 0.78f, 0}, {1.7f, 0.06f, 1}, 0.025f},
    {BLOCK, WALNUT, ALONE, {0, 0.7f, 0}, {1.5f, 0.1f, 0.8f}, 0.01f},
    {LIMB, WALNUT, CORNERS, {0.71f, 0.03f, 0.36f}, {0.71f, 0.55f, 0.36f}, 0.03f, 0.052f},
    {BALL, WALNUT, CORNERS, {0.71f, 0.61f, 0.36f}, {0.06f, 0.05f, 0.06f}},
    {0}};

static const Primitive sofa[] = {
    {BLOCK, WINE, ALONE, {0, 0.24f, 0}, {1.9f, 0.26f, 0.88f}, 0.04f},
    {BLOCK, WINE, ALONE, {0, 0.55f, -0.37f}, {1.9f, 0.7f, 0.18f}, 0.08f},
    {BLOCK, WINE, SIDES, {0.96f, 0.37f, 0}, {0.2f, 0.52f, 0.92f}, 0.05f},
    {ROD, WINE, SIDES, {0.98f, 0.6f, -0.45f}, {0.98f, 0.6f, 0.47f}, 0.13f, 0.13f},
    {BLOCK, 0xc93850, ALONE, {-0.57f, 0.44f, 0.1f}, {0.57f, 0.17f, 0.74f}, 0.07f, COPIES(3, 0.57f)},
    {BLOCK,
     0xc93850,
     ALONE,
     {-0.57f, 0.74f, -0.22f},
     {0.57f, 0.48f, 0.19f},
     0.09f,
     .tilt = -12,
     COPIES(3, 0.57f)},
    {ROD, WALNUT, CORNERS, {0.92f, 0, 0.36f}, {0.92f, 0.12f, 0.36f}, 0.03f, 0.05f},
    {0}};

static const Primitive lamp[] = {
    {ROD, CHARCOAL, ALONE, {0, 0, 0}, {0, 0.04f, 0}, 0.27f, 0.25f},
    {BALL, CHARCOAL, ALONE, {0, 0.07f, 0}, {0.15f, 0.07f, 0.15f}},
    {ROD, CHARCOAL, ALONE, {0, 0, 0}, {0, 1.35f, 0}, 0.028f, 0.028f},
    {BALL, OAK, ALONE, {0, 0.2f, 0}, {0.05f, 0.05f, 0.05f}, COPIES(3, 0, 0.5f)},
    {ROD, YELLOW, ALONE, {0, 1.32f, 0}, {0, 1.8f, 0}, 0.38f, 0.19f},
    {RING, ORANGE, ALONE, {0, 1.32f, 0}, {0, 1, 0}, 0.38f, 0.016f},
    {RING, ORANGE, ALONE, {0, 1.8f, 0}, {0, 1, 0}, 0.19f, 0.014f},
    {LIMB, CHARCOAL, ALONE, {0.14f, 1.08f, 0}, {0.14f, 1.32f, 0}, 0.014f, 0.004f},
    {0}};

static const Primitive bike[] = {
    {RING, BLACK, ENDS, {0, 0.38f, 0.58f}, {1, 0, 0}, 0.345f, 0.035f},
    {RING, STEEL, ENDS, {0, 0.38f, 0.58f}, {1, 0, 0}, 0.31f, 0.014f},
    {ROD, STEEL, ENDS, {0, 0.38f, 0.58f}, {0, 0.69f, 0.58f}, 0.005f, 0.005f, .copies = 14},
    {ROD, STEEL, ENDS, {-0.06f, 0.38f, 0.58f}, {0.06f, 0.38f, 0.58f}, 0.035f, 0.035f},
    {LIMB, RED, ALONE, {0, 0.34f, -0.1f}, {0, 0.9f, -0.26f}, 0.028f, 0.028f},
    {LIMB, RED, ALONE, {0, 0.34f, -0.1f}, {0, 0.82f, 0.43f}, 0.03f, 0.03f},
    {LIMB, RED, ALONE, {0, 0.85f, -0.245f}, {0, 0.91f, 0.4f}, 0.028f, 0.028f},
    {LIMB, RED, SIDES, {0.05f, 0.38f, -0.58f}, {0.02f, 0.85f, -0.245f}, 0.018f, 0.018f},
    {LIMB, RED, SIDES, {0.05f, 0.38f, -0.58f}, {0.02f, 0.34f, -0.1f}, 0.018f, 0.018f},
    {LIMB, RED, SIDES, {0.05f, 0.38f, 0.58f}, {0.03f, 0.8f, 0.44f}, 0.018f, 0.02f},
    {LIMB, RED, ALONE, {0, 0.8f, 0.44f}, {0, 1.08f, 0.35f}, 0.03f, 0.022f},
    {LIMB, STEEL, SIDES, {0, 1.08f, 0.35f}, {0.2f, 1.12f, 0.37f}, 0.018f, 0.018f},
    {LIMB, BLACK, SIDES, {0.2f, 1.12f, 0.37f}, {0.31f, 1.12f, 0.25f}, 0.024f, 0.024f},
    {ROD, STEEL, ALONE, {0, 0.9f, -0.26f}, {0, 1, -0.29f}, 0.016f, 0.016f},
    {BALL, BLACK, ALONE, {0, 1.02f, -0.27f}, {0.09f, 0.04f, 0.16f}},
    {ROD, STEEL, ALONE, {0.035f, 0.34f, -0.1f}, {0.05f, 0.34f, -0.1f}, 0.1f, 0.1f},
    {ROD, CHARCOAL, ALONE, {0.06f, 0.34f, -0.1f}, {0.08f, 0.21f, 0}, 0.014f, 0.014f},
    {BLOCK, BLACK, ALONE, {0.13f, 0.21f, 0}, {0.11f, 0.025f, 0.08f}},
    {0}};

static const Primitive car[] = {
    {BLOCK, BLUE, ALONE, {0, 0.54f, 0}, {1.44f, 0.62f, 3.2f}, 0.22f},
    {BLOCK, SKY, ALONE, {0, 0.98f, -0.25f}, {1.22f, 0.7f, 1.3f}, 0.06f},
    {BLOCK, SKY, ALONE, {0, 0.89f, 0.39f}, {1.21f, 0.72f, 0.5f}, 0.04f, .tilt = -38},
    {BLOCK, SKY, ALONE, {0, 0.93f, -0.84f}, {1.21f, 0.66f, 0.4f}, 0.04f, .tilt = 25},
    {BLOCK, BLUE, ALONE, {0, 1.32f, -0.26f}, {1.28f, 0.1f, 1.36f}, 0.05f},
    {LIMB, BLUE, SIDES, {0.6f, 0.8f, 0.77f}, {0.59f, 1.31f, 0.37f}, 0.045f, 0.045f},
    {LIMB, BLUE, SIDES, {0.6f, 0.8f, -0.22f}, {0.59f, 1.31f, -0.22f}, 0.045f, 0.045f},
    {LIMB, BLUE, SIDES, {0.59f, 0.8f, -1.11f}, {0.59f, 1.31f, -0.88f}, 0.06f, 0.05f},
    {RING, BLACK, CORNERS, {0.67f, 0.33f, 1}, {1, 0, 0}, 0.22f, 0.11f},
    {ROD, STEEL, CORNERS, {0.6f, 0.33f, 1}, {0.775f, 0.33f, 1}, 0.2f, 0.18f},
    {BALL, 0xfff3b0, SIDES, {0.46f, 0.62f, 1.57f}, {0.13f, 0.11f, 0.07f}},
    {BLOCK, RED, SIDES, {0.46f, 0.62f, -1.58f}, {0.24f, 0.11f, 0.07f}},
    {BLOCK, BLACK, ALONE, {0, 0.56f, 1.59f}, {0.52f, 0.16f, 0.04f}},
    {LIMB, STEEL, ENDS, {-0.58f, 0.35f, 1.58f}, {0.58f, 0.35f, 1.58f}, 0.07f, 0.07f},
    {0}};

static const Primitive dog[] = {
    {LIMB, TAN, ALONE, {0, 0.56f, -0.3f}, {0, 0.56f, 0.17f}, 0.14f, 0.175f},
    {LIMB, TAN, ALONE, {0, 0.62f, 0.22f}, {0, 0.84f, 0.35f}, 0.12f, 0.09f},
    {BALL, WHITE, ALONE, {0, 0.57f, 0.26f}, {0.11f, 0.15f, 0.11f}},
    {BALL, WALNUT, ALONE, {0, 0.625f, -0.08f}, {0.15f, 0.11f, 0.24f}},
    {RING, RED, ALONE, {0, 0.74f, 0.29f}, {0, 0.86f, 0.5f}, 0.105f, 0.02f},
    {BALL, TAN, ALONE, {0, 0.89f, 0.39f}, {0.115f, 0.115f, 0.13f}},
    {LIMB, WHITE, ALONE, {0, 0.85f, 0.46f}, {0, 0.845f, 0.58f}, 0.068f, 0.052f},
    {BALL, BLACK, ALONE, {0, 0.87f, 0.625f}, {0.032f, 0.026f, 0.026f}},
    {BALL, 0xe8607a, ALONE, {0, 0.785f, 0.58f}, {0.028f, 0.045f, 0.014f}, .tilt = -25},
    {BALL, BLACK, SIDES, {0.058f, 0.935f, 0.48f}, {0.019f, 0.019f, 0.019f}},
    {BALL, WALNUT, SIDES, {0.12f, 0.85f, 0.35f}, {0.03f, 0.125f, 0.068f}},
    {LIMB, TAN, SIDES, {0.1f, 0.5f, 0.19f}, {0.1f, 0.05f, 0.21f}, 0.068f, 0.038f},
    {LIMB, TAN, SIDES, {0.085f, 0.52f, -0.3f}, {0.11f, 0.26f, -0.4f}, 0.095f, 0.042f},
    {LIMB, TAN, SIDES, {0.11f, 0.26f, -0.4f}, {0.11f, 0.05f, -0.39f}, 0.042f, 0.036f},
    {BALL, WHITE, SIDES, {0.105f, 0.04f, -0.36f}, {0.05f, 0.04f, 0.075f}, COPIES(2, 0, 0, 0.6f)},
    {LIMB, WALNUT, ALONE, {0, 0.63f, -0.4f}, {0, 0.88f, -0.58f}, 0.036f, 0.018f},
    {0}};

static const Primitive bed[] = {
    {BLOCK, WALNUT, ALONE, {0, 0.28f, 0}, {1.36f, 0.16f, 2.05f}, 0.02f},
    {BLOCK, WHITE, ALONE, {0, 0.45f, 0}, {1.3f, 0.22f, 2}, 0.07f},
    {BLOCK, PURPLE, ALONE, {0, 0.47f, 0.3f}, {1.4f, 0.28f, 1.4f}, 0.08f},
    {BLOCK, 0xcdb2ea, ALONE, {0, 0.48f, -0.34f}, {1.42f, 0.3f, 0.26f}, 0.08f},
    {BLOCK, WHITE, SIDES, {0.32f, 0.66f, -0.77f}, {0.55f, 0.15f, 0.38f}, 0.075f, .tilt = 22},
    {BLOCK, WALNUT, ALONE, {0, 0.7f, -1.03f}, {1.36f, 0.76f, 0.05f}, 0.02f},
    {BLOCK, WALNUT, ALONE, {0, 0.38f, 1.03f}, {1.36f, 0.34f, 0.05f}, 0.02f},
    {ROD, WALNUT, SIDES, {0.68f, 0, -1.03f}, {0.68f, 1.12f, -1.03f}, 0.045f, 0.045f},
    {ROD, WALNUT, SIDES, {0.68f, 0, 1.03f}, {0.68f, 0.62f, 1.03f}, 0.045f, 0.045f},
    {BALL, OAK, SIDES, {0.68f, 1.16f, -1.03f}, {0.06f, 0.06f, 0.06f}, COPIES(2, 0, -0.5f, 2.06f)},
    {0}};

// A grand with its lid raised, which is a piano from behind too.
static const Primitive piano[] = {
    {BLOCK, BLACK, ALONE, {0, 0.82f, 0.25f}, {1.44f, 0.3f, 0.7f}, 0.03f},
    {BLOCK, BLACK, ALONE, {-0.32f, 0.82f, -0.25f}, {0.8f, 0.298f, 0.6f}, 0.02f},
    {ROD, BLACK, ALONE, {-0.3f, 0.672f, -0.55f}, {-0.3f, 0.968f, -0.55f}, 0.42f, 0.42f},
    {ROD, BLACK, ALONE, {0.2f, 0.673f, -0.05f}, {0.2f, 0.967f, -0.05f}, 0.5f, 0.5f},
    {BLOCK, OAK, ALONE, {0, 0.97f, 0.16f}, {1.28f, 0.02f, 0.42f}},
    {BLOCK, OAK, ALONE, {-0.3f, 0.97f, -0.42f}, {0.66f, 0.02f, 0.74f}},
    {BLOCK, CHARCOAL, ALONE, {0, 1.29f, -0.05f}, {1.4f, 0.03f, 1.05f}, 0.015f, .tilt = 37},
    {ROD, BLACK, ALONE, {0.55f, 0.95f, -0.2f}, {0.55f, 1.5f, -0.34f}, 0.015f, 0.015f},
    {BLOCK, BLACK, ALONE, {0, 0.71f, 0.72f}, {1.44f, 0.08f, 0.3f}, 0.02f},
    {BLOCK, BLACK, SIDES, {0.68f, 0.79f, 0.72f}, {0.08f, 0.14f, 0.3f}, 0.03f},
    {BLOCK, WHITE, ALONE, {-0.6f, 0.77f, 0.74f}, {0.055f, 0.05f, 0.28f}, COPIES(21, 0.06f)},
    {BLOCK, BLACK, ALONE, {-0.57f, 0.8f, 0.68f}, {0.034f, 0.04f, 0.17f}, COPIES(3, 0.42f)},
    {BLOCK, BLACK, ALONE, {-0.51f, 0.8f, 0.68f}, {0.034f, 0.04f, 0.17f}, COPIES(3, 0.42f)},
    {BLOCK, BLACK, ALONE, {-0.39f, 0.8f, 0.68f}, {0.034f, 0.04f, 0.17f}, COPIES(3, 0.42f)},
    {BLOCK, BLACK, ALONE, {-0.33f, 0.8f, 0.68f}, {0.034f, 0.04f, 0.17f}, COPIES(3, 0.42f)},
    {BLOCK, BLACK, ALONE, {-0.27f, 0.8f, 0.68f}, {0.034f, 0.04f, 0.17f}, COPIES(3, 0.42f)},
    {BLOCK, WHITE, SIDES, {0.115f, 1.11f, 0.5f}, {0.22f, 0.28f, 0.015f}, .tilt = -18},
    {LIMB, BLACK, SIDES, {0.6f, 0.04f, 0.48f}, {0.6f, 0.66f, 0.48f}, 0.04f, 0.07f},
    {LIMB, BLACK, ALONE, {-0.3f, 0.04f, -0.7f}, {-0.3f, 0.66f, -0.7f}, 0.04f, 0.07f},
    {BLOCK, BLACK, ALONE, {0, 0.39f, 0.45f}, {0.2f, 0.6f, 0.05f}},
    {BALL, YELLOW, SIDES, {0.06f, 0.11f, 0.54f}, {0.03f, 0.015f, 0.09f}},
    {0}};

static const Primitive tree[] = {
    {ROD, WALNUT, ALONE, {0, 0, 0}, {0, 0.2f, 0}, 0.22f, 0.12f},
    {ROD, WALNUT, ALONE, {0, 0.2f, 0}, {0, 1.4f, 0}, 0.12f, 0.08f},
    {LIMB, WALNUT, SIDES, {0, 0.85f, 0}, {0.4f, 1.4f, 0}, 0.07f, 0.04f},
    {BALL, GREEN, ALONE, {0, 1.95f, 0}, {0.52f, 0.48f, 0.52f}},
    {BALL, PINE, SIDES, {0.45f, 1.55f, 0}, {0.38f, 0.34f, 0.38f}},
    {BALL, PINE, ENDS, {0, 1.58f, 0.42f}, {0.38f, 0.34f, 0.38f}},
    {BALL, 0x49ab45, CORNERS, {0.32f, 1.8f, 0.32f}, {0.32f, 0.3f, 0.32f}},
    {0}};

static const Primitive bookcase[] = {
    {BLOCK, OAK, SIDES, {0.58f, 0.95f, 0}, {0.05f, 1.9f, 0.38f}, 0.012f},
    {BLOCK, OAK, ALONE, {0, 0.06f, 0}, {1.14f, 0.05f, 0.37f}, 0.012f, COPIES(5, 0, 0.452f)},
    {BLOCK, RED, ALONE, {-0.5f, 0.25f, 0}, {0.08f, 0.33f, 0.3f}, 0.012f, COPIES(4, 0.255f)},
    {BLOCK, BLUE, ALONE, {-0.415f, 0.225f, 0}, {0.08f, 0.28f, 0.27f}, 0.012f, COPIES(4, 0.255f)},
    {BLOCK, WHITE, ALONE, {-0.33f, 0.24f, 0}, {0.08f, 0.31f, 0.28f}, 0.012f, COPIES(4, 0.255f)},
    {BLOCK, PINE, ALONE, {-0.5f, 0.71f, 0}, {0.09f, 0.35f, 0.3f}, 0.012f, COPIES(4, 0.19f)},
    {BLOCK, YELLOW, ALONE, {-0.405f, 0.68f, 0}, {0.08f, 0.29f, 0.27f}, 0.012f, COPIES(4, 0.19f)},
    {BLOCK, WINE, ALONE, {0.5f, 1.16f, 0}, {0.09f, 0.34f, 0.3f}, 0.012f, COPIES(5, -0.18f)},
    {BLOCK, SKY, ALONE, {0.41f, 1.13f, 0}, {0.07f, 0.28f, 0.27f}, 0.012f, COPIES(4, -0.18f)},
    {BLOCK, PURPLE, ALONE, {-0.5f, 1.6f, 0}, {0.08f, 0.32f, 0.3f}, 0.012f, COPIES(5, 0.18f)},
    {BLOCK, ORANGE, ALONE, {-0.41f, 1.575f, 0}, {0.08f, 0.27f, 0.27f}, 0.012f, COPIES(5, 0.18f)},
    {0}};

static const Primitive snowman[] = {
    {BALL, WHITE, ALONE, {0, 0.38f, 0}, {0.45f, 0.38f, 0.45f}},
    {BALL, WHITE, ALONE, {0, 0.94f, 0}, {0.32f, 0.3f, 0.32f}},
    {BALL, WHITE, ALONE, {0, 1.39f, 0}, {0.22f, 0.22f, 0.22f}},
    {ROD, BLACK, ALONE, {0, 1.54f, 0}, {0, 1.57f, 0}, 0.27f, 0.27f},
    {ROD, BLACK, ALONE, {0, 1.57f, 0}, {0, 1.85f, 0}, 0.16f, 0.18f},
    {ROD, ORANGE, ALONE, {0, 1.38f, 0.2f}, {0, 1.37f, 0.48f}, 0.045f, 0},
    {BALL, BLACK, SIDES, {0.08f, 1.46f, 0.19f}, {0.028f, 0.028f, 0.028f}},
    {BALL, BLACK, ALONE, {0, 0.87f, 0.305f}, {0.035f, 0.035f, 0.035f}, COPIES(2, 0, 0.15f)},
    {RING, RED, ALONE, {0, 1.21f, 0}, {0, 1, 0}, 0.18f, 0.055f},
    {BLOCK, RED, ALONE, {0.14f, 1.07f, 0.26f}, {0.1f, 0.32f, 0.04f}, 0.02f, .tilt = -25},
    {LIMB, WALNUT, SIDES, {0.28f, 1, 0}, {0.72f, 1.28f, 0}, 0.026f, 0.016f},
    {ROD, WALNUT, SIDES, {0.58f, 1.19f, 0}, {0.61f, 1.37f, 0}, 0.016f, 0.012f},
    {0}};

static const Primitive guitar[] = {
    {ROD, ORANGE, ALONE, {0, 0.4f, -0.06f}, {0, 0.4f, 0.06f}, 0.29f, 0.29f},
    {ROD, ORANGE, ALONE, {0, 0.74f, -0.059f}, {0, 0.74f, 0.059f}, 0.215f, 0.215f},
    {RING, WALNUT, ENDS, {0, 0.4f, 0.04f}, {0, 0, 1}, 0.28f, 0.019f},
    {RING, WALNUT, ENDS, {0, 0.74f, 0.04f}, {0, 0, 1}, 0.205f, 0.018f},
    {ROD, BLACK, ALONE, {0, 0.66f, 0}, {0, 0.66f, 0.066f}, 0.08f, 0.08f},
    {BLOCK, WALNUT, ALONE, {0, 1.11f, 0.052f}, {0.085f, 0.72f, 0.05f}, 0.015f},
    {BLOCK, OAK, ALONE, {0, 1.55f, 0.045f}, {0.125f, 0.22f, 0.04f}, 0.018f},
    {BLOCK, WALNUT, ALONE, {0, 0.36f, 0.068f}, {0.2f, 0.045f, 0.025f}, 0.01f},
    {BLOCK, STEEL, ALONE, {0, 0.84f, 0.077f}, {0.08f, 0.006f, 0.006f}, COPIES(9, 0, 0.075f)},
    {BLOCK, WHITE, ALONE, {-0.03f, 0.92f, 0.084f}, {0.003f, 1.12f, 0.003f}, COPIES(6, 0.012f)},
    {BALL, WHITE, SIDES, {0.08f, 1.49f, 0.045f}, {0.024f, 0.018f, 0.01f}, COPIES(3, 0, 0.06f)},
    {LIMB, CHARCOAL, CORNERS, {0.2f, 0.015f, 0.2f}, {0.1f, 0.15f, 0.03f}, 0.015f, 0.015f},
    {0}};

static const Primitive toilet[] = {
    {BLOCK, WHITE, ALONE, {0, 0.16f, -0.05f}, {0.32f, 0.32f, 0.56f}, 0.07f},
    {ROD, WHITE, ALONE, {0, 0.2f, 0.08f}, {0, 0.48f, 0.15f}, 0.15f, 0.26f},
    {RING, WHITE, ALONE, {0, 0.48f, 0.15f}, {0, 1, 0}, 0.225f, 0.055f},
    {RING, WALNUT, ALONE, {0, 0.535f, 0.15f}, {0, 1, 0}, 0.225f, 0.042f},
    {BALL, SKY, ALONE, {0, 0.5f, 0.15f}, {0.19f, 0.035f, 0.19f}},
    {BALL, WALNUT, ALONE, {0, 0.81f, -0.14f}, {0.235f, 0.27f, 0.025f}, .tilt = -6},
    {BLOCK, WHITE, ALONE, {0, 0.39f, -0.22f}, {0.3f, 0.24f, 0.36f}, 0.05f},
    {BLOCK, WHITE, ALONE, {0, 0.75f, -0.3f}, {0.58f, 0.54f, 0.23f}, 0.05f},
    {BLOCK, 0xd5dde4, ALONE, {0, 1.03f, -0.3f}, {0.62f, 0.05f, 0.27f}, 0.022f},
    {LIMB, STEEL, ALONE, {0.26f, 0.94f, -0.17f}, {0.36f, 0.92f, -0.17f}, 0.018f, 0.018f},
    {0}};

static const Primitive television[] = {
    {BLOCK, WALNUT, ALONE, {0, 0.85f, 0}, {1.1f, 0.8f, 0.5f}, 0.06f},
    {BLOCK, CHARCOAL, ALONE, {0, 0.85f, -0.27f}, {0.75f, 0.55f, 0.2f}, 0.08f},
    {BLOCK, BLACK, ALONE, {-0.1f, 0.85f, 0.2f}, {0.8f, 0.68f, 0.12f}, 0.05f},
    {BLOCK, SKY, ALONE, {-0.1f, 0.85f, 0.21f}, {0.73f, 0.61f, 0.14f}, 0.07f},
    {ROD,
     STEEL,
     ALONE,
     {0.42f, 0.93f, 0.2f},
     {0.42f, 0.93f, 0.29f},
     0.055f,
     0.05f,
     COPIES(2, 0, 0.16f)},
    {BLOCK, BLACK, ALONE, {0.42f, 0.58f, 0.25f}, {0.14f, 0.022f, 0.02f}, COPIES(5, 0, 0.05f)},
    {LIMB, BLACK, CORNERS, {0.48f, 0.02f, 0.22f}, {0.38f, 0.46f, 0.15f}, 0.02f, 0.035f},
    {BALL, BLACK, ALONE, {0, 1.25f, 0}, {0.1f, 0.07f, 0.1f}},
    {LIMB, CHARCOAL, SIDES, {0, 1.28f, 0}, {0.32f, 1.72f, 0}, 0.013f, 0.013f},
    {0}};

static const Primitive duck[] = {
    {BALL, YELLOW, ALONE, {0, 0.3f, -0.04f}, {0.36f, 0.3f, 0.48f}},
    {LIMB, YELLOW, ALONE, {0, 0.33f, -0.3f}, {0, 0.6f, -0.56f}, 0.19f, 0.04f},
    {BALL, YELLOW, ALONE, {0, 0.75f, 0.2f}, {0.24f, 0.24f, 0.24f}},
    {BALL, 0xf2b415, SIDES, {0.31f, 0.35f, -0.08f}, {0.09f, 0.15f, 0.28f}, .tilt = 15},
    {BALL, ORANGE, ALONE, {0, 0.72f, 0.45f}, {0.13f, 0.04f, 0.16f}, .tilt = -8},
    {BALL, ORANGE, ALONE, {0, 0.67f, 0.43f}, {0.11f, 0.03f, 0.13f}, .tilt = 10},
    {BALL, BLACK, SIDES, {0.135f, 0.84f, 0.365f}, {0.035f, 0.042f, 0.035f}},
    {0}};

static const Primitive ladder[] = {
    {LIMB, ORANGE, CORNERS, {0.34f, 0.035f, 0.52f}, {0.24f, 1.85f, 0.06f}, 0.035f, 0.035f},
    {BLOCK,
     STEEL,
     ENDS,
     {0, 0.33f, 0.445f},
     {0.64f, 0.04f, 0.1f},
     0.015f,
     COPIES(2, 0, 0.31f, -0.0786f)},
    {BLOCK,
     STEEL,
     ENDS,
     {0, 0.95f, 0.288f},
     {0.56f, 0.04f, 0.1f},
     0.015f,
     COPIES(3, 0, 0.31f, -0.0786f)},
    {BLOCK, CHARCOAL, ALONE, {0, 1.87f, 0}, {0.6f, 0.07f, 0.26f}, 0.02f},
    {0}};

typedef struct {
    const char *kind;
    const Primitive *primitives;
    // Enough for 9,200 triangles, so that any 50 objects have the 460,000 of the original study.
    int segments;
} Design;

static const Design furniture_designs[] = {
    {"chair", chair, 28},   {"table", table, 32},       {"sofa", sofa, 28},
    {"lamp", lamp, 38},     {"bike", bike, 20},         {"car", car, 23},
    {"dog", dog, 21},       {"bed", bed, 28},           {"piano", piano, 28},
    {"tree", tree, 30},     {"bookcase", bookcase, 12}, {"snowman", snowman, 30},
    {"guitar", guitar, 24}, {"toilet", toilet, 32},     {"television", television, 28},
    {"duck", duck, 34},     {"ladder", ladder, 24},     {0}};

static void *generate(G_GNUC_UNUSED void *unused) {
    GArray *furniture = furniture_new();
    for (const Design *design = furniture_designs; design->kind; design++)
        furniture_add(furniture, design->kind,
                      primitives_mesh(design->primitives, design->segments));
    return furniture;
}

GArray *furniture_generated(void) {
    static GOnce once = G_ONCE_INIT;
    return g_array_ref(g_once(&once, generate, NULL));
}
