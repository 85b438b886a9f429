// Syntax and verifiers of the interval dialect.

#include "Interval.h"

#include "mlir/Bytecode/BytecodeImplementation.h"
#include "mlir/IR/Matchers.h"

using namespace mlir;
using namespace loopsplit;

/// The type of a condition is left out unless it is a mask.
static ParseResult parseConditionType(OpAsmParser &parser, Type &type) {
  type = parser.getBuilder().getI1Type();
  return failure(succeeded(parser.parseOptionalKeyword("for")) &&
                 parser.parseType(type));
}

static void printConditionType(OpAsmPrinter &out, Operation *, Type type) {
  if (!type.isInteger(1))
    out << " for " << type;
}

#include "IntervalDialect.cpp.inc"
#define GET_OP_CLASSES
#include "IntervalOps.cpp.inc"

namespace {
/// Bytecode that names no version has version 1.
struct Bytecode : BytecodeDialectInterface {
  explicit Bytecode(Dialect *dialect) : BytecodeDialectInterface(dialect) {}

  /// Rises when a release writes what the one before would misread.
  static constexpr uint64_t version = 1;

  void writeVersion(DialectBytecodeWriter &writer) const override {
    writer.writeVarInt(version);
  }

  std::unique_ptr<DialectVersion>
  readVersion(DialectBytecodeReader &reader) const override {
    uint64_t written;
    if (failed(reader.readVarInt(written)))
      return nullptr;
    if (written > version) {
      reader.emitError("the file has version ")
          << written << " of the interval dialect, and this loopsplit reads up "
          << "to version " << version << ": use a newer loopsplit";
      return nullptr;
    }
    return std::make_unique<DialectVersion>();
  }
};
} // namespace

void IntervalDialect::initialize() {
  addInterfaces<Bytecode>();
  addOperations<
#define GET_OP_LIST
#include "IntervalOps.cpp.inc"
      >();
  registerAttributes();
}

LogicalResult IntervalDialect::verifyOperationAttribute(Operation *op,
                                                        NamedAttribute hint) {
  StringRef name = hint.getName();
  auto require = [&](bool holds, StringRef rule) -> LogicalResult {
    return holds ? success() : op->emitError("'") << name << "' " << rule;
  };
  if (name == "interval.skip" || name == "interval.independent" ||
      name == "interval.no_unroll" || name == "interval.forall" ||
      name == "interval.unfused" ||
      name == "interval.original" ||
      name == "interval.aside" ||
      name == "interval.run" ||
      name == "interval.stops")
    return require(isa<UnitAttr>(hint.getValue()), "takes no value");
  if (name == "interval.max_growth" || name == "interval.trips") {
    auto number = dyn_cast<IntegerAttr>(hint.getValue());
    return require(number && number.getValue().isStrictlyPositive(),
                   "must be a positive integer");
  }
  if (name == "interval.estimate") {
    auto bounds = dyn_cast<DenseI64ArrayAttr>(hint.getValue());
    return require(bounds && bounds.size() == 2 && bounds[0] < bounds[1],
                   "must be array<i64: LOWER, UPPER> with LOWER < UPPER");
  }
  return op->emitError("unknown attribute '")
         << name
         << "': use skip, independent, estimate, max_growth, trips or no_unroll";
}

ParseResult loopsplit::parseTruth(AsmParser &parser, int8_t &truth) {
  StringRef name;
  if (parser.parseOptionalKeyword(&name, truthNames))
    return parser.emitError(parser.getCurrentLocation(),
                            "expected 'true', 'false' or 'unknown'");
  truth = llvm::find(truthNames, name) - truthNames;
  return success();
}

ParseResult PiecewiseOp::parse(OpAsmParser &parser, OperationState &state) {
  Builder &builder = parser.getBuilder();
  Properties &properties = state.getOrAddProperties<Properties>();
  OpAsmParser::UnresolvedOperand condition, index;
  SmallVector<OpAsmParser::UnresolvedOperand> cuts, cycle, guard;
  SmallVector<int8_t> pieces;

  if (parser.parseOperand(condition) || parser.parseKeyword("along"))
    return failure();
  if (succeeded(parser.parseOptionalKeyword("unsigned")))
    properties.unsignedIndex = builder.getUnitAttr();
  if (parser.parseOperand(index))
    return failure();
  if (succeeded(parser.parseOptionalKeyword("every")) &&
      (parser.parseOperand(cycle.emplace_back()) ||
       parser.parseKeyword("from") ||
       parser.parseOperand(cycle.emplace_back())))
    return failure();

  if (parser.parseLSquare() || parseTruth(parser, pieces.emplace_back()))
    return failure();
  while (succeeded(parser.parseOptionalComma()))
    if (parser.parseOperand(cuts.emplace_back()) || parser.parseComma() ||
        parseTruth(parser, pieces.emplace_back()))
      return failure();
  if (parser.parseRSquare() || (succeeded(parser.parseOptionalKeyword("if")) &&
                                parser.parseOperand(guard.emplace_back())))
    return failure();

  Type indexType, cutType, conditionType, i1 = builder.getI1Type();
  if (parser.parseOptionalAttrDict(state.attributes) ||
      parser.parseColonType(indexType))
    return failure();
  if (failed(parser.parseOptionalComma()))
    cutType = indexType;
  else if (parser.parseType(cutType))
    return failure();

  if (parseConditionType(parser, conditionType))
    return failure();

  int32_t periodic = !cycle.empty();
  properties.pieces = builder.getDenseI8ArrayAttr(pieces);
  properties.operandSegmentSizes = {
      1, 1, int32_t(cuts.size()), periodic, periodic, int32_t(guard.size())};
  state.addTypes(conditionType);
  return failure(parser.resolveOperand(condition, conditionType,
                                       state.operands) ||
                 parser.resolveOperand(index, indexType, state.operands) ||
                 parser.resolveOperands(cuts, cutType, state.operands) ||
                 parser.resolveOperands(cycle, cutType, state.operands) ||
                 parser.resolveOperands(guard, i1, state.operands));
}

/// The types of the cuts, the period and the origin.
static SmallVector<Type> positionTypes(PiecewiseOp op) {
  SmallVector<Type> types(op.getCuts().getTypes());
  for (Value value : {Value(op.getPeriod()), Value(op.getOrigin())})
    if (value)
      types.push_back(value.getType());
  return types;
}

void PiecewiseOp::print(OpAsmPrinter &out) {
  out << ' ' << getCondition() << " along "
      << (getUnsignedIndex() ? "unsigned " : "") << getIndex();
  if (getPeriod())
    out << " every " << getPeriod() << " from " << getOrigin();
  out << " [" << truthNames[getPieces().front()];
  for (auto [cut, piece] : llvm::zip(getCuts(), getPieces().drop_front()))
    out << ", " << cut << ", " << truthNames[piece];
  out << ']';
  if (getGuard())
    out << " if " << getGuard();
  out.printOptionalAttrDict((*this)->getDiscardableAttrDictionary().getValue());
  out << " : " << getIndex().getType();
  SmallVector<Type> types = positionTypes(*this);
  if (!types.empty() && types.front() != getIndex().getType())
    out << ", " << types.front();
  printConditionType(out, *this, getType());
}

LogicalResult PiecewiseOp::verify() {
  if (getPieces().size() != getCuts().size() + 1)
    return emitOpError("needs one more piece than cuts, but has ")
           << getPieces().size() << " and " << getCuts().size();
  for (int8_t piece : getPieces())
    if (piece < 0 || size_t(piece) >= std::size(truthNames))
      return emitOpError("has a piece that is not true, false or unknown");
  if (!getPeriod() != !getOrigin())
    return emitOpError("needs a period and an origin, or neither");
  if (!llvm::all_equal(positionTypes(*this)))
    return emitOpError("needs one type for its cuts, period and origin");
  APInt period;
  if (getPeriod() && matchPattern(getPeriod(), m_ConstantInt(&period)) &&
      !period.isStrictlyPositive())
    return emitOpError("needs a positive period");
  return success();
}

LogicalResult SearchOp::verifyRegions() {
  Block &body = getPredicate().front();
  if (body.getNumArguments() != 1 || body.getArgument(0).getType() != getType())
    return emitOpError("needs a predicate with one argument of type ")
           << getType();
  if (!isa<YieldOp>(body.back()))
    return emitOpError("needs a predicate that ends in 'interval.yield'");
  return success();
}
