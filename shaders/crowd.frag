#version 330 core

// The map from afar, where PixelBlender has already mixed each pixel's agents.

uniform sampler2D pixels;

in vec2 place;
out vec4 colour;

void main()
{
    colour = texelFetch(pixels, ivec2(place), 0);
}
