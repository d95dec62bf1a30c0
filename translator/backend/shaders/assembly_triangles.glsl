// Culling, and triangles that cover whole pixels of a multisampled target.
//
// Such a triangle grows until it holds every sample of each pixel whose centre it covers, and the
// pixel program drops the other pixels by their distances from the true edges. All of it works on
// homogeneous coordinates (Olano and Greer, 1997), and so needs no clipping.

const float SNAP_MARGIN = 1.0 / 64;

bool is_culled()
{
    vec3 a = gl_in[0].gl_Position.xyw, b = gl_in[1].gl_Position.xyw, c = gl_in[2].gl_Position.xyw;
    return CULLED_SIGN != 0 && CULLED_SIGN * dot(a, cross(b - a, c - a)) >= 0;
}

// Coordinates here start at `origin`, a pixel near the triangle, which keeps them small and exact.
// A plane is the function dot(plane, (x, y, 1)).
vec2 origin;
float farthest;           // the greatest w, which all others are divided by
vec3 weight_planes[3];    // each vertex's weight over w
vec3 distance_planes[3];  // from the edge opposite each vertex
vec3 depth_plane;
vec2 outline[MAX_POLYGON_CORNERS];
int outline_count;

// Keeps the part where the plane is not negative.
void cut_outline(vec3 plane)
{
    vec2 whole[MAX_POLYGON_CORNERS] = outline;
    int count = outline_count;
    outline_count = 0;
    for (int i = 0; i < count; i++) {
        vec2 a = whole[i], b = whole[i + 1 < count ? i + 1 : 0];
        float at_a = dot(plane, vec3(a, 1)), at_b = dot(plane, vec3(b, 1));
        if (at_a >= 0 && outline_count < MAX_POLYGON_CORNERS)
            outline[outline_count++] = a;
        if ((at_a >= 0) != (at_b >= 0) && outline_count < MAX_POLYGON_CORNERS)
            outline[outline_count++] = a + (b - a) * (at_a / (at_a - at_b));
    }
}

// The pixels of the viewport whose centres the points may enclose.
void begin_outline(vec4 points[3], bool bounded)
{
    vec2 low = vec2(0), high = 2 * HALF_VIEWPORT - 1;
    if (bounded) {
        low = max(low, ceil(min(points[0].xy, min(points[1].xy, points[2].xy))));
        high = min(high, floor(max(points[0].xy, max(points[1].xy, points[2].xy))));
    }
    origin = floor((low + high) / 2);
    outline_count = all(lessThanEqual(low, high)) ? 4 : 0;
    low -= origin + 0.5;
    high -= origin - 0.5;
    outline[0] = low;
    outline[1] = vec2(high.x, low.y);
    outline[2] = high;
    outline[3] = vec2(low.x, high.y);
}

// The same as the cross product of the two ends, without its loss of digits.
vec3 edge_between(vec2 a, vec2 b)
{
    vec2 normal = vec2(a.y - b.y, b.x - a.x);
    return vec3(normal, -dot(normal, dot(a, a) < dot(b, b) ? a : b));
}

// The distance inwards from an edge, tilted so that only top and left edges keep a centre.
vec3 edge_distance(vec3 weight)
{
    vec3 plane = weight / length(weight.xy);
    plane.z += (plane.x != 0 ? plane.x : plane.y) > 0 ? TIE_MARGIN : -TIE_MARGIN;
    return plane;
}

int begin_polygon()
{
    vec4 points[3];
    bvec3 projected;
    for (int i = 0; i < 3; i++)
        projected[i] = project(gl_in[i].gl_Position, points[i]);
    begin_outline(points, all(projected));
    if (outline_count == 0 || !any(projected))
        return 0;

    vec4 far = gl_in[0].gl_Position;
    for (int i = 1; i < 3; i++)
        far = gl_in[i].gl_Position.w > far.w ? gl_in[i].gl_Position : far;
    farthest = far.w;
    vec3 corners[3]; // (x * w, y * w, w)
    for (int i = 0; i < 3; i++) {
        vec4 clip = gl_in[i].gl_Position / farthest;
        points[i].xy -= origin;
        vec2 unsnapped = clip.xy * HALF_VIEWPORT + (HALF_VIEWPORT - 0.5 - origin) * clip.w;
        corners[i] = vec3(projected[i] ? points[i].xy * clip.w : unsnapped, clip.w);
    }

    vec2 u = points[1].xy - points[0].xy, v = points[2].xy - points[0].xy;
    float area = all(projected) ? (u.x * v.y - u.y * v.x) * corners[0].z * corners[1].z * corners[2].z
                                : dot(corners[0], cross(corners[1], corners[2]));
    if (!(abs(area) > 0))
        return 0;

    // Depth is summed as steps from the farthest vertex's, which a sliver's weights cannot spoil.
    float far_depth = far.z / far.w;
    depth_plane = vec3(0, 0, far_depth);
    for (int i = 0; i < 3; i++) {
        int a = (i + 1) % 3, b = (i + 2) % 3;
        vec3 edge = projected[a] && projected[b]
                        ? edge_between(points[a].xy, points[b].xy) * (corners[a].z * corners[b].z)
                        : cross(corners[a], corners[b]);
        vec4 clip = gl_in[i].gl_Position;
        weight_planes[i] = edge / area;
        distance_planes[i] = edge_distance(weight_planes[i]);
        depth_plane += weight_planes[i] * ((clip.z - far_depth * clip.w) / farthest);
    }

    vec3 horizon = weight_planes[0] + weight_planes[1] + weight_planes[2] - vec3(0, 0, 1.0 / 16);
    for (int i = 0; i < 4; i++) {
        vec3 edge = distance_planes[i % 3];
        edge.z += (abs(edge.x) + abs(edge.y)) / 2 + SNAP_MARGIN;
        cut_outline(i < 3 ? edge : horizon);
    }
    return outline_count >= 3 ? outline_count : 0;
}

// A strip takes the corners from the two sides of the outline in turn.
Corner polygon_corner(int i)
{
    vec3 at = vec3(snap(outline[(i & 1) == 0 ? i / 2 : outline_count - 1 - i / 2]), 1);
    vec3 weights = at * mat3(weight_planes[0], weight_planes[1], weight_planes[2]);
    vec3 distances = at * mat3(distance_planes[0], distance_planes[1], distance_planes[2]);
    float rhw = weights.x + weights.y + weights.z;
    return Corner(unproject(vec4(at.xy + origin, dot(depth_plane, at), rhw / farthest)),
                  weights / rhw, vec4(distances, 1), vec2(0));
}
