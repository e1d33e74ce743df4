#version 330 core

// Dear ImGui's triangles: controls, text and charts.

layout(location = 0) in vec2 position;
layout(location = 1) in vec2 texel;
layout(location = 2) in vec4 tint;

uniform vec2 screenPixels;
uniform float scale;
uniform vec2 blankTexel;  // what every shape that is not a letter samples

out vec2 place;
out vec4 paint;

void main()
{
    vec2 pixel = position * scale;

    // Letters keep to whole rows of pixels, or they would blur at scales such as 1.5.
    pixel.y = texel == blankTexel ? pixel.y : floor(pixel.y + 0.515);
    place = texel;
    paint = tint;
    gl_Position = vec4((2.0 * pixel / screenPixels - 1.0) * vec2(1.0, -1.0), 0.0, 1.0);
}
