// Syntax and verifiers of boxes and of the hints that steer them.

#include "Glue.h"
#include "Interval.h"

#include "mlir/CAPI/IR.h"
#include "mlir/CAPI/Support.h"
#include "mlir/IR/DialectImplementation.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/TypeSwitch.h"

using namespace mlir;
using namespace loopsplit;

#define GET_ATTRDEF_CLASSES
#include "IntervalAttributes.cpp.inc"

void IntervalDialect::registerAttributes() { addAttributes<BoxAttr>(); }

Attribute BoxAttr::parse(AsmParser &parser, Type) {
  SMLoc location = parser.getCurrentLocation();
  SmallVector<int64_t> ends;
  int8_t truth;
  if (parser.parseLess())
    return {};
  do {
    if (parser.parseLSquare() || parser.parseInteger(ends.emplace_back()) ||
        parser.parseComma() || parser.parseInteger(ends.emplace_back()) ||
        parser.parseRSquare())
      return {};
  } while (succeeded(parser.parseOptionalKeyword("x")));
  if (parser.parseComma() || parseTruth(parser, truth) || parser.parseGreater())
    return {};
  return parser.getChecked<BoxAttr>(location, parser.getContext(), ends, truth);
}

void BoxAttr::print(AsmPrinter &out) const {
  ArrayRef<int64_t> ends = getEnds();
  for (size_t at = 0; at < ends.size(); at += 2)
    out << (at ? " x [" : "<[") << ends[at] << ", " << ends[at + 1] << ']';
  out << ", " << truthNames[getTruth()] << '>';
}

LogicalResult BoxAttr::verify(function_ref<InFlightDiagnostic()> emitError,
                              ArrayRef<int64_t> ends, int8_t) {
  for (size_t at = 0; at < ends.size(); at += 2)
    if (ends[at] > ends[at + 1])
      return emitError() << "the side [" << ends[at] << ", " << ends[at + 1]
                         << "] is empty";
  return success();
}

ParseResult loopsplit::parseBoxes(OpAsmParser &parser, ArrayAttr &boxes) {
  return parser.parseAttribute(boxes);
}

void loopsplit::printBoxes(OpAsmPrinter &out, Operation *, ArrayAttr boxes) {
  out << '[';
  llvm::ListSeparator comma(",");
  for (Attribute box : boxes) {
    out << StringRef(comma);
    out.printNewline();
    out << "  " << box;
  }
  out.printNewline();
  out << ']';
}

static bool overlap(ArrayRef<int64_t> a, ArrayRef<int64_t> b) {
  for (size_t at = 0; at < a.size(); at += 2)
    if (a[at + 1] < b[at] || b[at + 1] < a[at])
      return false;
  return true;
}

LogicalResult BoxesOp::verify() {
  if (getIndices().empty())
    return emitOpError("needs an index");
  auto boxes = llvm::to_vector(getBoxes().getAsRange<BoxAttr>());
  for (auto [number, box] : llvm::enumerate(boxes)) {
    if (box.getEnds().size() != 2 * getIndices().size())
      return emitOpError("needs one side for each index in ") << box;
    for (auto [at, end] : llvm::enumerate(box.getEnds())) {
      Type type = getIndices()[at / 2].getType();
      if (!type.isIndex() && !llvm::isIntN(type.getIntOrFloatBitWidth(), end))
        return emitOpError("has a side that does not fit ")
               << type << " in " << box;
    }
    for (BoxAttr earlier : ArrayRef(boxes).take_front(number))
      if (overlap(earlier.getEnds(), box.getEnds()))
        return emitOpError("has boxes that overlap: ")
               << earlier << " and " << box;
  }
  return success();
}

MlirAttribute loopsplitBoxAttr(MlirContext context, const int64_t *ends,
                               size_t count, int8_t truth) {
  return wrap(BoxAttr::get(unwrap(context), ArrayRef(ends, count), truth));
}

const int64_t *loopsplitBoxEnds(MlirAttribute attribute, size_t *count,
                                int8_t *truth) {
  auto box = dyn_cast<BoxAttr>(unwrap(attribute));
  if (!box)
    return nullptr;
  *count = box.getEnds().size();
  *truth = box.getTruth();
  return box.getEnds().data();
}
