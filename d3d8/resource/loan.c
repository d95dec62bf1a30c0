/* Most frames begin by clearing the back buffer, so the copy that keeps its contents across a
 * Present is put off until something needs them. */
#include "layout.h"

bool surface_lend_contents(struct surface *to, struct surface *from)
{
    struct texture *lender = from->level->texture, *borrower = to->level->texture;
    struct resources *resources = lender->object.resources;
    if (!surface_region(from).image || !surface_region(to).image || lender->layout.margin ||
        !layouts_equal(lender->layout, borrower->layout) || lender->stored != borrower->stored)
        return false;
    loan_settle(resources->loan.from);
    surface_swap_contents(from, to);
    resources->loan = (struct loan){ lender, borrower };
    return true;
}

void surface_forget_contents(const struct surface *surface)
{
    struct loan *loan = &surface->object.resources->loan;
    if (loan->from == surface->level->texture)
        *loan = (struct loan){ 0 };
}

void loan_settle(const struct texture *party)
{
    struct resources *resources = party ? party->object.resources : NULL;
    if (!party || (party != resources->loan.from && party != resources->loan.to))
        return;
    struct loan loan = resources->loan;
    resources->loan = (struct loan){ 0 };
    level_copy_image(loan.from->faces[0].levels, (struct placed_image){ .image = loan.from->image },
                     (struct placed_image){ .image = loan.to->image });
}
