#version 330 core

// The map from close by: a disc for each agent, and a band behind those who share a home.
// A cell's byte is laid out in src/AgentEpi.Viewer/Layouts/CellLook.cs.

uniform usampler2D cells;
uniform sampler2D palette;  // one texel for each look
uniform vec3 background;
uniform vec3 home;
uniform vec3 infectious;
uniform float cellPixels;

in vec2 place;
out vec4 colour;

const uint LookMask = 7u, Superspreader = 7u;
const uvec4 JoinsLeftRightUpDown = uvec4(8u, 16u, 32u, 64u);

float within(float radius, float reach)
{
    return clamp((radius - reach) * cellPixels + 0.5, 0.0, 1.0);
}

void main()
{
    uint cell = texelFetch(cells, ivec2(place), 0).r;
    uint look = cell & LookMask;
    vec2 offset = fract(place) - 0.5;
    float fromCentre = length(offset);

    vec4 joins = vec4(notEqual(uvec4(cell) & JoinsLeftRightUpDown, uvec4(0u)));
    float fromBand = min(
        length(offset - vec2(clamp(offset.x, -joins.x, joins.y), 0.0)),
        length(offset - vec2(0.0, clamp(offset.y, -joins.z, joins.w))));
    float sharesHome = min(1.0, dot(joins, joins));

    // Small discs grow until they fill their cells, so that the step from the blended map is gentle.
    float radius = mix(0.75, 0.41 - 0.09 * sharesHome, smoothstep(3.0, 8.0, cellPixels));
    radius = look == Superspreader ? max(radius, 0.49) : radius;

    // The band is an outline around a faint fill, since any fill bright enough to see would swallow some state's discs.
    float rim = max(0.04, 1.1 / cellPixels);
    float band = within(0.46, fromBand) - 0.8 * within(0.46 - rim, fromBand);
    vec3 paint = mix(background, home, sharesHome * band);
    paint = mix(paint, texelFetch(palette, ivec2(look, 0), 0).rgb, within(radius, fromCentre));
    paint = mix(paint, infectious, float(look == Superspreader) * within(0.27, fromCentre));
    colour = vec4(paint, 1.0);
}
