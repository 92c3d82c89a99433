# Sharing frequency bins between users.

def take_turns(const uint32_t[:, :, ::1] preference, Py_ssize_t each):
    """Users take their best free bin in turn until each has `each`. Returns a mask shaped as `preference`.

    preference[block, user] lists every bin, best first.
    """
    cdef Py_ssize_t blocks = preference.shape[0], users = preference.shape[1], bins = preference.shape[2]
    require(0 <= users * each <= bins, "more bins wanted than there are")
    require(blocks * users * bins == 0 or np.max(preference) < bins, "a bin out of range")
    result = np.zeros((blocks, users, bins), bool)
    cdef uint8_t[:, :, ::1] owns = result
    cdef uint8_t[::1] taken = np.empty(bins, np.uint8)
    cdef Py_ssize_t[::1] rank = np.empty(users, np.intp)
    cdef Py_ssize_t block, user, _turn, choice
    with nogil:
        for block in range(blocks):
            taken[:] = 0
            rank[:] = 0
            for _turn in range(each):
                for user in range(users):
                    while rank[user] < bins - 1 and taken[preference[block, user, rank[user]]]:
                        rank[user] += 1
                    choice = preference[block, user, rank[user]]
                    taken[choice] = owns[block, user, choice] = 1
    return result


def water_level(const float[:, ::1] floors, double total, bint squared):
    """The level ξ at which (ξ - floor)⁺, or its square, sums to `total`. Each row's floors must ascend.

    Returned as the depth over the lowest floor, which keeps its precision at any SNR.
    """
    cdef Py_ssize_t row, wet, bins = floors.shape[1]
    require(bins > 0, "no bins")
    result = np.empty(floors.shape[0])
    cdef double[::1] depth = result
    cdef double height, heights, squares, needed
    with nogil:
        for row in range(floors.shape[0]):
            wet, heights, squares = 1, 0, 0
            while wet < bins:
                height = <double> floors[row, wet] - floors[row, 0]
                needed = wet * height - heights  # to raise the water to the next floor
                if (height * (needed - heights) + squares if squared else needed) >= total:
                    break
                wet, heights, squares = wet + 1, heights + height, squares + height * height
            if squared:
                depth[row] = (heights + sqrt(heights * heights - wet * (squares - total))) / wet
            else:
                depth[row] = (total + heights) / wet
    return result
