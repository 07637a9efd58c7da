/*
 * Most profiles (Display P3, Adobe RGB, grey) are one curve and a matrix. lcms2 reads those and
 * the kernels apply them, which is faster and keeps greys exact. It converts the rest itself.
 */
#include "render/picture/colour.h"

#include "base/text.h"

#include <lcms2.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define CHUNK_PIXELS 256
#define INK_NOISE 2 /* what JPEG leaves in a plate that was empty or solid */

enum { TRANSFER_LINEAR = 8, TRANSFER_PQ = 16, TRANSFER_HLG = 18 };

struct colour_transform {
    const struct kernels *kernels;
    bool cmyk;
    cmsHTRANSFORM general; /* NULL for the matrix, and for CMYK with no profile */
    struct colour_matrix matrix;
};

static double srgb_to_linear(double value)
{
    return value <= 0.04045 ? value / 12.92 : pow((value + 0.055) / 1.055, 2.4);
}

/* HDR's paper white (203 cd/m2) lands near white, and what is brighter is eased in above it. */
static double compress_highlights(double light)
{
    const double knee = 0.6;
    return light < knee ? light : knee + (1 - knee) * tanh((light - knee) / (1 - knee));
}

static double declared_light(const struct colour_space *space, double value)
{
    if (space->transfer == TRANSFER_PQ) {
        const double root = pow(value, 1 / 78.84375);
        const double ratio = fmax(root - 0.8359375, 0) / (18.8515625 - 18.6875 * root);
        return compress_highlights(pow(ratio, 1 / 0.1593017578125) * 10000 / 203);
    }
    if (space->transfer == TRANSFER_HLG) {
        const double scene = value <= 0.5
                                 ? value * value / 3
                                 : (exp((value - 0.55991073) / 0.17883277) + 0.28466892) / 12;
        return compress_highlights(pow(scene, 1.2) * 1000 / 203);
    }
    if (space->transfer == TRANSFER_LINEAR)
        return value;
    /* Writers say 2.2 when they mean sRGB. */
    const bool own_gamma = !space->transfer && space->gamma > 0 && fabs(space->gamma - 2.2) > 0.03;
    return own_gamma ? pow(value, space->gamma) : srgb_to_linear(value);
}

static int32_t to_fixed_light(double light)
{
    return (int32_t)lround(fmin(fmax(light, 0), 1) * LINEAR_MAX);
}

static void start_matrix(struct colour_matrix *colours)
{
    int32_t from = 0;
    for (int level = 0; level < 256; level++) {
        const int32_t to = to_fixed_light(srgb_to_linear((level + 0.5) / 255)) + (level == 255);
        memset(colours->to_srgb + from, level, (size_t)(to - from));
        from = to;
    }
    for (int c = 0; c < 3; c++)
        colours->matrix[c][c] = 1 << MATRIX_BITS;
}

/* Each row is scaled to add up to exactly one, so that white and greys stay what they are. */
static bool read_primaries(cmsHPROFILE profile, struct colour_matrix *colours)
{
    static const cmsTagSignature tags[3] = {cmsSigBlueColorantTag, cmsSigGreenColorantTag,
                                            cmsSigRedColorantTag};
    /* XYZ under D50 to sRGB's blue, green and red. */
    static const double from_xyz[3][3] = {{0.0719453, -0.2289914, 1.4052427},
                                          {-0.9787684, 1.9161415, 0.0334540},
                                          {3.1338561, -1.6168667, -0.4906146}};
    int32_t matrix[3][3];
    for (int out = 0; out < 3; out++) {
        double row[3], white = 0;
        for (int in = 0; in < 3; in++) {
            const cmsCIEXYZ *primary = cmsReadTag(profile, tags[in]);
            if (!primary)
                return false;
            const double *mix = from_xyz[out];
            row[in] = mix[0] * primary->X + mix[1] * primary->Y + mix[2] * primary->Z;
            white += row[in];
        }
        for (int in = 0; in < 3; in++) {
            if (!(white > 0.5 && fabs(row[in] / white) < 3.9))
                return false;
            matrix[out][in] = (int32_t)lround(row[in] / white * (1 << MATRIX_BITS));
        }
        matrix[out][out] += (1 << MATRIX_BITS) - matrix[out][0] - matrix[out][1] - matrix[out][2];
    }
    memcpy(colours->matrix, matrix, sizeof matrix);
    return true;
}

/* Stretched so that the file's black and white are exactly black and white. */
static bool read_curve(cmsHPROFILE profile, cmsTagSignature tag, int32_t to_linear[256])
{
    const cmsToneCurve *curve = cmsReadTag(profile, tag);
    if (!curve)
        return false;
    const double black = cmsEvalToneCurveFloat(curve, 0), white = cmsEvalToneCurveFloat(curve, 1);
    if (!(white - black > 0.5))
        return false;
    for (int level = 0; level < 256; level++) {
        const double light = cmsEvalToneCurveFloat(curve, (float)level / 255);
        to_linear[level] = to_fixed_light((light - black) / (white - black));
    }
    return true;
}

static bool read_matrix_profile(cmsHPROFILE profile, struct colour_matrix *colours)
{
    int32_t red[256], blue[256];
    return !cmsIsCLUT(profile, INTENT_RELATIVE_COLORIMETRIC, LCMS_USED_AS_INPUT) &&
           read_curve(profile, cmsSigRedTRCTag, red) &&
           read_curve(profile, cmsSigGreenTRCTag, colours->to_linear) &&
           read_curve(profile, cmsSigBlueTRCTag, blue) &&
           memcmp(red, colours->to_linear, sizeof red) == 0 &&
           memcmp(blue, colours->to_linear, sizeof blue) == 0 && read_primaries(profile, colours);
}

static cmsHTRANSFORM open_general(cmsHPROFILE profile, cmsUInt32Number layout)
{
    cmsHPROFILE srgb = cmsCreate_sRGBProfile();
    if (!srgb)
        return NULL;
    cmsHTRANSFORM transform =
        cmsCreateTransform(profile, layout, srgb, TYPE_BGRA_8, INTENT_RELATIVE_COLORIMETRIC,
                           cmsFLAGS_BLACKPOINTCOMPENSATION);
    cmsCloseProfile(srgb);
    return transform;
}

static bool read_grey_profile(cmsHPROFILE profile, struct colour_matrix *colours)
{
    cmsHTRANSFORM transform = open_general(profile, TYPE_GRAY_8);
    if (!transform)
        return false;
    for (int level = 0; level < 256; level++) {
        uint8_t pixel[4];
        cmsDoTransform(transform, &(uint8_t){(uint8_t)level}, pixel, 1);
        colours->to_linear[level] = to_fixed_light(srgb_to_linear(pixel[1] / 255.0));
    }
    cmsDeleteTransform(transform);
    return true;
}

static bool use_profile(struct colour_transform *transform, const struct colour_space *space)
{
    cmsHPROFILE profile =
        space->icc ? cmsOpenProfileFromMem(space->icc, (cmsUInt32Number)space->icc_size) : NULL;
    if (!profile)
        return false;
    const cmsColorSpaceSignature channels = cmsGetColorSpace(profile);
    bool usable = false;
    if (transform->cmyk)
        transform->general = open_general(profile, TYPE_CMYK_8_REV);
    else if (channels == cmsSigGrayData)
        usable = read_grey_profile(profile, &transform->matrix);
    else if (channels == cmsSigRgbData && read_matrix_profile(profile, &transform->matrix))
        usable = true;
    else if (channels == cmsSigRgbData)
        transform->general = open_general(profile, TYPE_BGRA_8);
    cmsCloseProfile(profile);
    return usable || transform->general;
}

static const double *declared_chromaticities(const struct colour_space *space)
{
    static const struct {
        int code;
        double xy[8];
    } known[] = {
        {9, {0.3127, 0.3290, 0.708, 0.292, 0.170, 0.797, 0.131, 0.046}},  /* BT.2020 */
        {11, {0.314, 0.351, 0.680, 0.320, 0.265, 0.690, 0.150, 0.060}},   /* DCI P3 */
        {12, {0.3127, 0.3290, 0.680, 0.320, 0.265, 0.690, 0.150, 0.060}}, /* Display P3 */
    };
    for (size_t i = 0; i < COUNT_OF(known); i++)
        if (known[i].code == space->primaries)
            return known[i].xy;
    return !space->primaries && space->chromaticities[1] > 0 ? space->chromaticities : NULL;
}

static void use_declaration(struct colour_matrix *colours, const struct colour_space *space)
{
    for (int level = 0; level < 256; level++)
        colours->to_linear[level] = to_fixed_light(declared_light(space, level / 255.0));
    const double *xy = declared_chromaticities(space);
    if (!xy)
        return;
    const cmsCIExyYTRIPLE primaries = {{xy[2], xy[3], 1}, {xy[4], xy[5], 1}, {xy[6], xy[7], 1}};
    cmsHPROFILE profile = cmsCreateRGBProfile(&(cmsCIExyY){xy[0], xy[1], 1}, &primaries, NULL);
    if (profile) {
        read_primaries(profile, colours);
        cmsCloseProfile(profile);
    }
}

/* sRGB profiles differ in their last digits; converting between them would only add error. */
static bool is_srgb(const struct colour_matrix *colours)
{
    for (int level = 0; level < 256; level++)
        if (abs(colours->to_srgb[colours->to_linear[level]] - level) > 1)
            return false;
    for (int out = 0; out < 3; out++)
        for (int in = 0; in < 3; in++)
            if (in != out && abs(colours->matrix[out][in]) > (1 << MATRIX_BITS) / 200)
                return false;
    return true;
}

bool colour_transform_create(const struct colour_space *space, bool cmyk,
                             const struct kernels *kernels, struct colour_transform **transform)
{
    *transform = NULL;
    if (!cmyk && !space->icc && !space->transfer && space->gamma == 0 &&
        !declared_chromaticities(space))
        return true;
    struct colour_transform *made = calloc(1, sizeof *made);
    if (!made)
        return false;
    made->kernels = kernels;
    made->cmyk = cmyk;
    start_matrix(&made->matrix);
    if (!use_profile(made, space))
        use_declaration(&made->matrix, space);
    if (cmyk || made->general || !is_srgb(&made->matrix))
        *transform = made;
    else
        free(made);
    return true;
}

static void multiply_inks(uint8_t *pixels, int count)
{
    for (; count > 0; count--, pixels += 4) {
        const uint8_t inks[4] = {pixels[2], pixels[1], pixels[0], pixels[3]};
        for (int c = 0; c < 3; c++)
            pixels[c] = (uint8_t)((inks[c] * inks[3] + 127) / 255);
        pixels[3] = 255;
    }
}

/* A profile's tables tint greys a little, which a colour panel would show as specks. */
static void keep_neutral(const uint8_t *in, bool cmyk, uint8_t *out)
{
    const int empty = 255 - INK_NOISE;
    const bool neutral = cmyk ? in[0] >= empty && in[1] >= empty && in[2] >= empty
                              : in[0] == in[1] && in[1] == in[2];
    if (neutral)
        memset(out, cmyk && in[3] <= INK_NOISE ? 0 : out[1], 3);
    out[3] = cmyk ? 255 : in[3];
}

void colour_transform_apply(const struct colour_transform *transform, uint8_t *pixels, int count)
{
    if (!transform->general) {
        if (transform->cmyk)
            multiply_inks(pixels, count);
        else
            transform->kernels->convert_matrix(&transform->matrix, pixels, (size_t)count);
        return;
    }
    for (int done = 0; done < count; done += CHUNK_PIXELS) {
        const size_t chunk = (size_t)(count - done < CHUNK_PIXELS ? count - done : CHUNK_PIXELS);
        uint8_t original[CHUNK_PIXELS * 4], *out = pixels + 4 * done;
        memcpy(original, out, chunk * 4);
        cmsDoTransform(transform->general, original, out, (cmsUInt32Number)chunk);
        for (size_t i = 0; i < chunk; i++)
            keep_neutral(original + 4 * i, transform->cmyk, out + 4 * i);
    }
}

void colour_transform_free(struct colour_transform *transform)
{
    if (transform && transform->general)
        cmsDeleteTransform(transform->general);
    free(transform);
}
